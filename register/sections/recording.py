"""The one write path: lock the section, let the interlock decide, append the entry, commit."""

import json
import secrets
from datetime import datetime, timedelta
from math import inf
from typing import Any
from uuid import UUID, uuid4

from django.db import transaction
from django.db.backends.utils import CursorWrapper
from django.utils.translation import gettext as _

from interlock import Decision, Refusal, State, Step, Target, apply, codec, decide
from interlock.fields import FIELDS
from interlock.rules.network import CLOSED
from register import clock
from register.clock_steps import allowances
from register.durability import standby
from register.durability.errors import BUSY, Unavailable
from register.durability.transactions import writing
from register.errors import Forbidden, Malformed, Refused
from register.journal import chain, refusals, repeats
from register.models import Attempt, Entry, Section, Staff, StationLog
from register.models.network import Kilometres
from register.sections import (
    entry_body,
    entry_requests,
    numbered_messages,
    outside_facts,
    permissions,
    store,
    surroundings,
)
from register.sections.entry_requests import Request
from register.signals import Recorded, entry_recorded

LATEST = timedelta(days=7)
_LONGEST_ON_THE_WAY = 60  # seconds; an expiry further off was reckoned by a clock that has since been set back
_CLOCKS_DIFFER_BY = timedelta(minutes=5)  # the station's, and the server's
_MISHEARD_KEPT = 8  # more PNs than a section can have awaiting their repeat


def record(staff: Staff, section_id: str, data: object, expires: float = inf) -> Entry:
    """Records what `data` asks, or raises a `Rejected`. The same `id` always gets the same answer.

    A database error means that the answer is not known yet. Nothing new is recorded after the instant `expires`.
    """
    section_id = section_id.upper()
    answer = repeats.once(lambda: _answer(staff, section_id, data, expires), section_id)
    if isinstance(answer, Attempt):
        raise refusals.as_error(answer)
    return answer


def outcome(staff: Staff, section_id: str, request_id: UUID, expires: float = -inf) -> Entry | Attempt | None:
    """What became of a request whose answer was lost. None means that it is not recorded, and now cannot be.

    It takes the section's lock, because an entry that is still being committed shows to no reader.
    """
    with writing(section_id), store.prepared_cursor() as cursor:
        store.lock_section(cursor, section_id)
        for answer in store.earlier_answers(cursor, request_id):
            if (answer.section_id, answer.staff_id) == (section_id, staff.staff_id):
                standby.confirm_at_commit()
                return answer
        if 0 <= expires - clock.now().timestamp() < _LONGEST_ON_THE_WAY:
            raise Unavailable(BUSY, "the request may still arrive")
        transaction.set_rollback(True)  # so that this answer needs no standby
    return None


def _answer(staff: Staff, section_id: str, data: object, expires: float) -> Entry | Attempt:
    with store.prepared_cursor() as cursor:
        section = permissions.checked(staff, store.lock_section(cursor, section_id))
        request = entry_requests.parse(data, section.id, staff.staff_id)
        if earlier := repeats.first_answer(store.earlier_answers(cursor, request.id), request.fingerprint):
            return earlier
        state, now = section.state, clock.now()  # under the lock, so that times run in the order of `seq`
        if now.timestamp() > expires:  # the Station Master may have turned to the paper book by now
            raise Refused("expired", _("This took too long to reach the register, and was not recorded."))
        step = step_for(staff, section, state, request, now)
        around = surroundings.of_step(cursor, section, state, step)
        if around and step.action in surroundings.GIVING:
            step = step._replace(stations=(around.for_line_clear,))
        judged = allowances.for_a_late_entry(section, state, step.recorded_at) if step.late else state
        verdict = CLOSED if section.closed else decide(section.layout, judged, step)
        if isinstance(verdict, Refusal):
            return _keep_attempt(section, request, step, verdict, now)
        if around and surroundings.is_out_of_order(around, section, state, step):
            verdict = verdict._replace(facts={**verdict.facts, "out_of_order": True})
        entry = entry_for(staff, section, state, request, verdict, now)
        return append(cursor, section, state, entry, around.log if around else None)


def step_for(staff: Staff, section: Section, state: State, request: Request, now: datetime) -> Step:
    rule, voices = request.rule, permissions.voices(staff, section, state)
    if request.station not in voices:
        raise Forbidden("not_your_station", _("You do not speak for %(station)s here.") % {"station": request.station})
    if staff.role not in rule.roles:
        raise Forbidden("not_your_role", _("Your post does not make this entry."))
    _check_places(section, request)
    _check_time(request, now)
    by_counter = request.fields.get("proof") == "axle_counter"
    return Step(
        rule.action,
        request.station,
        staff.staff_id,
        section.seq + 1,
        request.line if rule.on_a_line or rule.line_optional else "",
        request.fields,
        request.pn,
        (request.at or now).timestamp(),
        now.timestamp(),
        late=request.at is not None,
        heard=voices[request.station],
        role=staff.role,
        drawn=_draw() if "pn" in rule.optional else (),
        spent_pns=permissions.spent_pns(section),
        target=_target(section, request, works_both_ends=list(voices.values()) == [False, False]),
        elsewhere=outside_facts.hazards_of(section)
        if by_counter
        else outside_facts.hazards_in_a_failure(section, state),
        line_clears=outside_facts.line_clears(section, state) if rule.action == "signal_in_error" else (),
        clock_steps=allowances.for_waits(state),
        gates=section.gates,
        km_falls_up=section.up_km == Kilometres.FALLING,
    )


def _check_places(section: Section, request: Request) -> None:
    lines = section.layout.instrument.lines
    if request.line and request.line not in lines:
        raise Malformed("line", _("must be one of: %(choices)s") % {"choices": ", ".join(lines)})
    for name, value in request.fields.items():
        if FIELDS[name].kind == "station" and value not in section.ends:
            raise Malformed(name, _("must be one of: %(choices)s") % {"choices": ", ".join(section.ends)})


def check_times(at: datetime | None, fields: dict[str, Any], now: datetime) -> None:
    happened = fields.get("value" if fields.get("field") == "occurred_at" else "occurred_at")
    if happened and datetime.fromisoformat(happened) > now + _CLOCKS_DIFFER_BY:
        raise Malformed("occurred_at" if "occurred_at" in fields else "value", _("is in the future"))
    if at and at > now:
        raise Malformed("at", _("is in the future"))
    if at and at < now - LATEST:
        raise Malformed("at", _("is more than 7 days back; make a gap entry instead"))


def _check_time(request: Request, now: datetime) -> None:
    check_times(request.at, request.fields, now)
    if request.at and request.rule.action == "gap":
        raise Malformed("at", _("cannot be given: a gap entry says what the line holds now"))


def _draw() -> tuple[str, str]:
    """Two different numbers from 10 to 99, so that one of them differs from the station's last."""
    first, offset = divmod(secrets.randbelow(90 * 89), 89)
    return str(10 + first), str(10 + (first + 1 + offset) % 90)


def _target(section: Section, request: Request, works_both_ends: bool) -> Target | None:
    action = request.rule.action
    if action != "correct" and not (action == "acknowledge" and works_both_ends):
        return None
    it = section.entries.filter(seq=request.fields["entry"]).first()
    return Target(it.action, it.station, it.data["role"], it.line, it.train, it.run, it.staff_id) if it else None


def _without_pns(fields: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if name != "last_pns"}


def _keep_attempt(section: Section, request: Request, step: Step, refusal: Refusal, now: datetime) -> Attempt:
    if refusal.misheard:
        counts = json.loads(section.misheard)
        counts[str(refusal.misheard)] = counts.pop(str(refusal.misheard), 0) + 1
        section.misheard = json.dumps(dict(list(counts.items())[-_MISHEARD_KEPT:]))
        section.save(update_fields=["misheard"])
    late = {"at": request.at.isoformat(), "late_reason": request.late_reason} if request.at else {}
    return refusals.keep(
        step,
        refusal,
        section=section,
        request_id=request.id,
        fingerprint=request.fingerprint,
        fields=_without_pns(request.fields) | late,
        recorded_at=now,
    )


def entry_for(
    staff: Staff, section: Section, state: State, request: Request, decision: Decision, now: datetime
) -> Entry:
    step, at = decision.step, request.at or now
    salt = secrets.token_hex(16) if step.pn else ""
    data = entry_body.body_of(
        {
            "id": str(request.id),
            "section": section.id,
            "seq": step.seq,
            "layout": [section.instrument, section.rule_book],
            "action": step.action,
            "station": step.station,
            "staff_id": staff.staff_id,
            "staff_name": staff.name,
            "role": str(staff.role),
            "at": at.isoformat(),
            "recorded_at": now.isoformat(),
            "ink": "red" if decision.red else "black",
        },
        rules=step.rules,
        line=decision.line,
        train=decision.train,
        run=decision.run,
        fields=_without_pns(request.fields),
        facts=dict(decision.facts),
        bells=list(decision.bells),
        pn_seal=step.pn and entry_body.seal(salt, step.pn),
        gives_pn=decision.gives_pn,
        repeats=decision.repeats,
        heard=step.heard,
        late_reason=request.late_reason,
        # Always in this order, so that two sections of one station cannot deadlock on its books.
        message=numbered_messages.number(section, state, decision, at),
        forms=[_form(step.station, kind) for kind in sorted(decision.forms)],
    )
    body, digest = chain.appended(section.head, data)
    entry = Entry(
        section=section,
        body=body,
        hash=digest,
        pn=step.pn,
        salt=salt,
        request_id=request.id,
        fingerprint=request.fingerprint,
        at=at,
        recorded_at=now,
        **entry_body.columns_of(data),
    )
    entry.data = data
    return entry


def _form(station: str, kind: str) -> dict[str, Any]:
    return {"type": kind, "serial": store.next_serial(station, kind), "id": str(uuid4())}


def append(
    cursor: CursorWrapper, section: Section, before: State, entry: Entry, station_log: StationLog | None = None
) -> Entry:
    # The state moves on by what was stored, just as a replay will move it.
    after = apply(section.layout, before, entry_body.step_of(entry.data, entry.pn))
    section.seq, section.head, section.stored_state = entry.seq, entry.hash, chain.canonical(codec.dump(after))
    store.append(cursor, section, entry)
    entry_recorded.send(Entry, recorded=Recorded(section, entry, before, after), station_log=station_log)
    store.check_still_open(cursor)
    return entry
