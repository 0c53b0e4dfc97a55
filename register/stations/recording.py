"""A station's write path: lock its log, let the rules decide, append the entry, commit."""

from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from interlock import Refusal
from interlock.station import Step, Target, decide
from interlock.surroundings import on_the_way
from register import clock
from register.errors import Forbidden, Refused
from register.journal import refusals, repeats
from register.models import Role, Section, Staff, StationAttempt, StationEntry, StationLog
from register.sections.surroundings import ARRIVALS
from register.stations import appending, corrections, entry_requests, permissions, relief
from register.stations.entry_requests import Request

Answer = StationEntry | StationAttempt


def record(staff: Staff, code: str, data: object) -> StationEntry:
    """Records what `data` asks, or raises a `Rejected`. The same `id` always gets the same answer."""
    code = permissions.station_for(staff, code).code
    if staff.role != Role.STATION_MASTER:
        raise Forbidden("not_your_role", _("Your post does not make this entry."))
    request = entry_requests.parse(data, code, staff.staff_id)
    answer = repeats.once(lambda: _answer(staff, code, request), code)
    if isinstance(answer, StationAttempt):
        raise refusals.as_error(answer)
    return answer


def _answer(staff: Staff, code: str, request: Request) -> Answer:
    if request.rule.changes_charge:
        relief.lock_sections(code)
    log = appending.lock(code)
    earlier: list[Answer] = [
        *StationEntry.objects.filter(request_id=request.id),
        *StationAttempt.objects.filter(request_id=request.id),
    ]
    if answer := repeats.first_answer(earlier, request.fingerprint):
        return answer
    # Read after the lock, so that a Line Clear which was given on a nomination is seen.
    sections, now = permissions.sections_at(code), clock.now()
    entry_requests.check(request, log.lines, sorted({it.layout.other(code) for it in sections}), now)
    step = _step(staff, log, sections, request, now)
    verdict = decide(log.yard, step)
    if isinstance(verdict, Refusal):
        return _keep(staff, log, request, verdict, now)
    if request.rule.changes_charge:
        try:
            with transaction.atomic():
                verdict = verdict._replace(facts=relief.in_every_section(staff, log, request))
        except Refused as error:
            refusal = Refusal(error.code, "%(words)s", {"words": error.message}, error.rule, error.field)
            return _keep(staff, log, request, refusal, now)
        step = step._replace(fields={name: it for name, it in step.fields.items() if name != "sections"})
    said = {"id": str(request.id), "staff_id": staff.staff_id, "staff_name": staff.name}
    said |= {"at": now.isoformat(), "recorded_at": now.isoformat(), **request.late}
    return appending.append(log, step, verdict, said, request.fingerprint)


def _step(staff: Staff, log: StationLog, sections: list[Section], request: Request, now: datetime) -> Step:
    coming = (move for it in sections for move in on_the_way(log.station, it.state, ARRIVALS))
    ahead = permissions.log_of(request.fields["for_station"]) if "for_station" in request.fields else None
    return Step(
        request.rule.action,
        log.seq + 1,
        request.fields,
        (request.at or now).timestamp(),
        corrections.target(log.station, request.fields["entry"]) if "field" in request.fields else Target(),
        late=request.at is not None,
        station=log.station,
        in_charge=permissions.is_in_charge(staff, log.station, sections),
        has_lines=bool(log.lines),
        class_a=log.station_class == "A",
        with_line_clear=tuple(move.train for move in coming if move.holds_line),
        ahead=ahead.yard if ahead and ahead.lines else None,
    )


def _keep(staff: Staff, log: StationLog, request: Request, refusal: Refusal, now: datetime) -> StationAttempt:
    return StationAttempt.objects.create(
        log=log,
        request_id=request.id,
        fingerprint=request.fingerprint,
        after_seq=log.seq,
        action=request.rule.action,
        staff_id=staff.staff_id,
        train=request.fields.get("train", ""),
        fields={name: it for name, it in request.fields.items() if name != "sections"} | request.late,
        recorded_at=now,
        **refusals.columns_of(refusal),
    )
