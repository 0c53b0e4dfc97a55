"""Opening communication on a single line during a total interruption (SR 6.02.4).

X ---- engine, T/B 602 (and T/E 602 for several trains) ----> Y
X <--- engine, T/G or T/H 602, carrying the reply T/F 602 --- Y
X ---- the waiting trains, T/G or T/H 602, 30 minutes apart -> Y
"""

from typing import Any

from interlock import effects, guards
from interlock.case import Case
from interlock.citations import after
from interlock.rule import OneOf, Rule, Turn, always, guard
from interlock.rules import gates, interruption, reception
from interlock.senders import By
from interlock.state import CLEARED, ENTERED, Opening, Purpose, State
from interlock.words import _

OPENING_SPEEDS = {"speed_kmh": 15, "poor_view_kmh": 10}
_NONE = Opening("", "", (), stage="")


def _opening(case: Case) -> Opening:
    return case.line.opening or _NONE


@guard("SR 6.02.3", _("Trains use the %(line)s line one way only. Send them 30 minutes apart on T/C 602."))
def both_ways(case: Case) -> bool:
    return case.two_way


@guard(
    after("SR 6.02.4"), _("An engine's round trip is not complete, or its trains have yet to run. Nothing else may go.")
)
def no_opening_in_progress(case: Case) -> bool:
    opening = _opening(case)
    finished = opening.station == case.station or not opening.gives_line_clear
    return not opening.stage or (opening.stage == "returned" and finished)


@guard("SR 6.02.4", _("No engine from %(other)s stands here with an enquiry. Record its arrival first."))
def engine_arrived(case: Case) -> bool:
    return _opening(case).stage == "arrived" and _opening(case).station != case.station


@guard("SR 6.02.4", _("No train at %(station)s has conditional Line Clear. The engine must first return with it."))
def engine_returned(case: Case) -> bool:
    opening = _opening(case)
    return opening.stage == "returned" and opening.station == case.station and opening.gives_line_clear


@guard("SR 6.02.4", _("The reply gives no Line Clear for %(train)s. Send only the trains it names."), field="train")
def named_in_reply(case: Case) -> bool:
    return case.train in _opening(case).waiting


@guard(
    "SR 6.02.4",
    interruption.interval_passed.message,
    blanks=lambda case: {"minutes": str(interruption.minutes_to_wait(case, _opening(case).last_sent))},
)
def interval_passed(case: Case) -> bool:
    """The wait runs from the last of the waiting trains, so the first need not wait behind the engine."""
    return not interruption.minutes_to_wait(case, _opening(case).last_sent)


def _only_through_engines(case: Case) -> bool:
    ahead = {(move.stage, move.purpose, move.origin, move.assisted) for move in case.line.moves}
    return case.line.opening is None and ahead == {(ENTERED, "opening", case.station, False)}


line_free_or_engines_ahead = guards.line_free.citing("SR 6.02.4").unless(
    _only_through_engines, _("Engines that go through, with no train waiting behind them, may follow one another.")
)
engines_apart = interruption.interval_passed.citing("SR 6.02.4(4.4)").only_if(
    lambda case: case.line.moves, _("This applies only while another engine is in the section.")
)


@guard("SR 6.02.4", _("An engine is still in the section. Open communication once it is out."), field="waiting")
def opens_on_a_free_line(case: Case) -> bool:
    return not (case.fields.get("waiting") and case.line.moves)


def _ticket(case: Case) -> str:
    return case.layout.conditional_ticket(case.station)


def _opening_forms(case: Case) -> tuple[str, ...]:
    return ("T/B 602", "T/E 602") if len(case.fields.get("waiting", ())) > 1 else ("T/B 602",)


def _send(case: Case, purpose: Purpose, form: str, opening: Opening | None) -> State:
    state = effects.begin(case, stage=CLEARED, purpose=purpose, **effects.written(case, form))
    return case.then(state).change_line(opening=opening)


def _open(case: Case) -> State:
    waiting = tuple(case.fields.get("waiting", ()))
    return _send(case, "opening", "T/B 602", Opening(case.station, case.train, waiting) if waiting else None)


def _reply(case: Case) -> State:
    return _send(case, "returning", _ticket(case), _opening(case)._replace(stage="answered", pn=case.pn, barred=False))


def _follow(case: Case) -> State:
    opening = _opening(case)
    waiting = tuple(train for train in opening.waiting if train != case.train)
    return _send(case, "train", _ticket(case), opening._replace(waiting=waiting, pn=effects.repeated(opening.pn)))


def _following_facts(case: Case) -> dict[str, Any]:
    opening = _opening(case)
    speeds = interruption.FOLLOWING_SPEEDS if opening.last_sent else {}
    waiting = [it for it in opening.waiting if it != case.train]
    return {**speeds, **interruption.train_ahead(case), "waiting": waiting, **gates.to_stop_at(case)}


def _reply_facts(case: Case) -> dict[str, Any]:
    return {"engine": _opening(case).engine, "waiting": list(_opening(case).waiting), **gates.to_stop_at(case)}


ROWS = (
    Rule(
        "open_communication",
        _("Send an engine to open communication"),
        "SR 6.02.4",
        By.EITHER_END,
        required=("train", "vehicle", "loco_pilot"),
        optional=("waiting", "signals", "gates", "book_serial"),
        guards=(
            *interruption.MAY_SEND,
            both_ways,
            line_free_or_engines_ahead,
            no_opening_in_progress,
            engines_apart,
            guards.approach_clear,
            opens_on_a_free_line,
            interruption.not_already_inside,
        ),
        effect=_open,
        about="line",
        begins_run=True,
        red=always,
        forms=OneOf(("T/B 602", "T/E 602"), _opening_forms),
        facts=lambda case: OPENING_SPEEDS | gates.to_stop_at(case),
        changes=_("The engine holds the line, and carries the enquiry for any trains that are waiting."),
        ready=Turn(60),
    ),
    Rule(
        "return_engine",
        _("Return the engine with conditional Line Clear"),
        "SR 6.02.4",
        By.END_REACHED,
        required=("train", "loco_pilot"),
        optional=("pn", "signals", "book_serial"),
        guards=(
            *interruption.MAY_SEND,
            engine_arrived,
            guards.line_free,
            guards.approach_clear,
            reception.no_runaway_approaching,
        ),
        effect=_reply,
        about="line",
        begins_run=True,
        red=always,
        forms=OneOf(("T/F 602", "T/G 602", "T/H 602"), lambda case: ("T/F 602", _ticket(case))),
        gives_pn=always,
        facts=_reply_facts,
        changes=_("The engine holds the line to go back, and carries conditional Line Clear for the waiting trains."),
        gives_line_clear_pn=True,
        pressing=Turn(200),
    ),
    Rule(
        "issue_conditional_ticket",
        _("Issue conditional Line Clear ticket"),
        "SR 6.02.4",
        By.END_THAT_OPENED,
        required=("train", "pn", "loco_pilot"),
        optional=("description", "signals", "book_serial"),
        guards=(
            *interruption.MAY_SEND,
            engine_returned,
            interruption.only_trains_ahead,
            interval_passed,
            named_in_reply,
            interruption.not_already_inside,
        ),
        effect=_follow,
        about="line",
        begins_run=True,
        red=always,
        forms=OneOf(("T/G 602", "T/H 602"), lambda case: (_ticket(case),)),
        repeats_pn=lambda case: _opening(case).pn,
        facts=_following_facts,
        changes=_("The train holds the line with its ticket, and is no longer among those waiting."),
        may_follow_train=True,
        pressing=Turn(210),
    ),
)
