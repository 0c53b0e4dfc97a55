"""A station explains a line of the report, and an officer closes it. Neither changes the line or the issued report."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from interlock.citations import OWN_POLICY
from office.models import OFFICERS, Flag, Flags, Note
from register import clock, parsers
from register.errors import Forbidden, Malformed, NotFound, Refused
from register.journal import repeats
from register.journal.envelope import Envelope
from register.models import Role, Staff

LONGEST = 2000
LABELS = {Note.Action.EXPLAIN: gettext_lazy("Explanation"), Note.Action.CLOSE: gettext_lazy("Finding or action taken")}


def lines_for(staff: Staff) -> Flags:
    if staff.role == Role.STATION_MASTER:
        return Flag.objects.naming_a_station_of(staff)
    return Flag.objects.seen_by(staff) if staff.role in OFFICERS else Flag.objects.none()


def line_for(staff: Staff, flag_id: int) -> Flag:
    if flag := lines_for(staff).filter(pk=flag_id).prefetch_related("notes").first():
        return flag
    raise NotFound("no_such_exception", _("You have no such line in an exception report."))


def action_of(staff: Staff) -> Note.Action:
    return Note.Action.CLOSE if staff.role in OFFICERS else Note.Action.EXPLAIN


def add(staff: Staff, flag_id: int, data: object) -> Note:
    """The same `id` gets the same answer. A station may still explain a line that has been closed."""
    flag = line_for(staff, flag_id)
    request = Envelope(flag.key, staff.staff_id, data)
    request.only(("action", "text"))
    action = request.read("action", lambda value: parsers.choice(value, Note.Action.values))
    if action != action_of(staff):
        raise Forbidden("not_your_role", _("The station explains a line, and an officer closes it."))
    try:
        text = request.read("text", lambda value: parsers.text(value, LONGEST))
    except Malformed as error:
        error.label = LABELS[action_of(staff)]
        raise

    def write() -> Note:
        if earlier := repeats.first_answer(Note.objects.filter(request_id=request.id), request.fingerprint):
            return earlier
        if action == Note.Action.CLOSE and Note.objects.filter(flag=flag, action=action).exists():
            raise Refused("already_closed", _("This line has already been closed."), rule=OWN_POLICY)
        return Note.objects.create(
            flag=flag,
            action=action,
            text=text,
            staff_id=staff.staff_id,
            staff_name=staff.name,
            role=staff.role,
            at=clock.now(),
            request_id=request.id,
            fingerprint=request.fingerprint,
        )

    return repeats.once(write)
