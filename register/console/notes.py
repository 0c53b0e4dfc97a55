"""What stands on a section besides its trains: dangers, failures, messages to read out and forms to print."""

from collections.abc import Iterator
from datetime import timedelta
from typing import NamedTuple

from django.utils.translation import gettext as _

from interlock import Step
from interlock.case import Case
from interlock.causes import CAUSES
from interlock.fields import DANGER_BELLS, MEANS
from interlock.rules.danger import DUTIES
from interlock.rules.failure import may_resume_alone
from register import speaking
from register.api.shapes import form_url
from register.clock_steps import notices
from register.console.desk import Desk
from register.console.questions import line_in_words
from register.console.reading_out import wording
from register.reading import Seen

FRESH = timedelta(minutes=10)  # how long a message or form stays once nothing waits for it


class Note(NamedTuple):
    tone: str  # bad, warn or plain
    text: str


class FormLink(NamedTuple):
    name: str
    train: str
    url: str


def notes(desk: Desk) -> list[Note]:
    return [note for kind in (_dangers, _misheard, _messages, _failure, _holds, _ends, _clock) for note in kind(desk)]


def forms_issued(desk: Desk) -> list[FormLink]:
    """This station's, newest first: those still in a Loco Pilot's hands, and any just made."""
    held = desk.state.authorities()
    return [
        FormLink(_("%(type)s No. %(serial)s") % form, seen.entry.train, form_url(form["id"]))
        for seq, seen in reversed(desk.seen.items())
        if seen.entry.station == desk.station and (seq in held or _fresh(desk, seen))
        for form in seen.data.get("forms", ())
    ]


def _fresh(desk: Desk, seen: Seen) -> bool:
    return abs(desk.now - seen.entry.recorded_at) < FRESH


def _dangers(desk: Desk) -> Iterator[Note]:
    for seq in dict.fromkeys(line.danger_entry for line in desk.state.lines if line.danger):
        seen = desk.seen[seq]
        bell = seen.fields["bell"]
        sender, receiver = DUTIES[bell]
        duty = sender if seen.entry.station == desk.station else receiver
        yield Note("bad", f"{bell} · {_(DANGER_BELLS[bell])}: {seen.fields['details']}. {_(duty)}")


def _misheard(desk: Desk) -> Iterator[Note]:
    spent = speaking.spent_pns(desk.section)
    for pn in (pn for line in desk.state.lines for pn in desk.pns_on(line) if pn.entry in spent):
        text = _("The Private Number from %(station)s was misheard three times, and cannot be used.")
        yield Note("warn", text % {"station": desk.seen[pn.entry].entry.station})


def _messages(desk: Desk) -> Iterator[Note]:
    """The far end's awaited message is shown with its Acknowledge button instead."""
    awaited = {signal.entry for signal in desk.state.awaited}
    messages = [seen for seen in desk.seen.values() if "message" in seen.data]
    for seen in reversed(messages):
        own, waiting = seen.entry.station == desk.station, seen.entry.seq in awaited
        names = {"far": desk.far, "message": wording(seen)}
        if own and waiting:
            yield Note("warn", _("Read out to %(far)s. %(message)s") % names)
        elif seen.entry.seq == desk.section.seq and not waiting and _fresh(desk, seen):
            text = _("Read out to %(far)s. %(message)s") if own else _("From %(far)s. %(message)s")
            yield Note("plain", text % names)


def _failure(desk: Desk) -> Iterator[Note]:
    state, failure = desk.state, desk.state.failure
    if failure is None:
        return
    parts = [_("Suspended: %(causes)s.") % {"causes": "; ".join(_(CAUSES[it].label) for it in failure.causes)}]
    if state.interrupted:
        parts.append(_("Communication is totally interrupted."))
    elif failure.means:
        parts.append(_("Working by %(means)s.") % {"means": _(MEANS[failure.means])})
    if failure.certified:
        parts.append(_("Certified by the SE/JE: resume when the section is clear."))
    elif not may_resume_alone(Case(desk.layout, state, Step("resume", desk.station, ""))):
        parts.append(_("The SE/JE must certify before you resume."))
    yield Note("bad", " ".join(parts))


def _holds(desk: Desk) -> Iterator[Note]:
    for line in desk.state.lines:
        name = line_in_words(desk, line.name)
        if line.blocked:
            yield Note("bad", _("%(line)s: line block. %(reason)s") % {"line": name, "reason": line.blocked})
        if line.opening and line.opening.waiting:
            text = _("Engine %(engine)s opens communication for these trains at %(station)s: %(trains)s.")
            yield Note("warn", text % {**line.opening._asdict(), "trains": ", ".join(line.opening.waiting)})
        if line.ticket_next:
            yield Note("warn", _("%(line)s: the next train goes on a ticket.") % {"line": name})
    for order in desk.state.station_orders:
        if order.station == desk.station and order.fouls:
            text = _("Shunting of %(train)s fouls the approach. Give no Line Clear until it is complete.")
            yield Note("warn", text % {"train": order.train})
    if desk.state.lost_tokens:
        yield Note("warn", _("Tokens lost: %(tokens)s.") % {"tokens": ", ".join(desk.state.lost_tokens)})


def _ends(desk: Desk) -> Iterator[Note]:
    names = {"far": desk.far, "station": desk.station, "staff": desk.end.in_charge}
    if desk.end.on_paper:
        yield Note("warn", _("%(station)s is marked as kept on paper, and %(far)s records its signals.") % names)
    elif desk.end.in_charge and not desk.in_charge:
        yield Note("warn", _("%(staff)s is in charge of this instrument.") % names)
    if desk.far_end.on_paper:
        yield Note("warn", _("%(far)s keeps a paper book. Record its signals as you hear them.") % names)
    elif not desk.far_end.in_charge:
        yield Note("plain", _("Nobody has taken charge at %(far)s.") % names)


def _clock(desk: Desk) -> Iterator[Note]:
    if desk.clock_step:
        advice = _("Check the station clock with Control.")
        yield Note("warn", f"{notices.in_words(desk.clock_step)} {advice}")
