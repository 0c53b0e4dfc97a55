"""Signals about other signals: acknowledging, calling attention, withdrawing one in error (GR 14.05, 14.06)."""

from collections.abc import Iterable

from interlock import effects, guards
from interlock.case import Case
from interlock.rule import Rule, always, guard, needs
from interlock.state import CLEARED, ENTERED, State
from interlock.words import _


@guard("GR 14.06", _("That entry awaits no acknowledgement. Check the entry number."))
def signal_awaited(case: Case) -> int:
    return case.signal.entry


@guard("GR 14.06", _("That is your own signal. Only %(other)s can acknowledge it."))
def by_receiver(case: Case) -> bool:
    return case.signal.station != case.station


@guard("GR 14.05", _("Only %(other)s knows whether its train entered. Telephone and ask it to withdraw the signal."))
def own_train_entering(case: Case) -> bool:
    return case.signal.action != "train_entering" or case.signal.station == case.station


@guard("GR 14.06", _("Your Call Attention is still unanswered. Ring again after 20 seconds; it needs no new entry."))
def not_already_calling(case: Case) -> bool:
    return not any(it.action == "call_attention" and it.station == case.station for it in case.state.awaited)


needs_pn = needs("pn", "SCR BWM C 3.13(b)", guards.needs_pn.message)(lambda case: case.signal.pn)


def _drop_signal(case: Case) -> State:
    return case.state._replace(awaited=tuple(it for it in case.state.awaited if it is not case.signal))


def _error_agreed(case: Case) -> State:
    """Two signals act before they are acknowledged, so withdrawing them takes something back."""
    withdrawn = case.signal.term("withdrawn")
    if withdrawn == "begin_test":
        return effects.release(case)
    if withdrawn == "train_entering" and case.move.stage == ENTERED and not case.move.reported:
        return effects.note_time(case.change_move(stage=CLEARED, left_at=0), case.move.run, left_at=0)
    return case.state


CALL_ATTENTION = Rule(
    "call_attention",
    _("Call Attention"),
    "GR 14.05",
    "either",
    guards=(guards.not_interrupted, not_already_calling),
    about="section",
    bells=("1",),
    awaits=always,
)


def rows(others: Iterable[Rule]) -> tuple[Rule, ...]:
    """These rows act for whichever row sent the signal, so they are made once the others are known."""
    senders = {rule.action: rule for rule in (*others, CALL_ATTENTION)}

    @guard("GR 14.05", _("That signal cannot be withdrawn. Have it acknowledged, then lift it in the usual way."))
    def may_be_withdrawn(case: Case) -> bool:
        return senders[case.signal.action].withdrawable

    # What waits for an end that cannot be reached must not hold the line for ever.
    in_touch_or_waiting = guards.not_interrupted._replace(
        holds=lambda case: not case.state.interrupted or senders[case.signal.action].never_alone
    )

    def settle(case: Case) -> State:
        case.state = _drop_signal(case)
        return senders[case.signal.action].settle(case)

    senders["signal_in_error"] = Rule(
        "signal_in_error",
        _("Signal given in error"),
        "GR 14.05, SCR BWM C 5.13",
        "either",
        required=("entry",),
        optional=("reason",),
        guards=(signal_awaited, may_be_withdrawn, own_train_entering, in_touch_or_waiting),
        effect=_drop_signal,
        about="signal",
        lines=lambda case: case.signal.holds,
        bells=("5",),
        red=lambda case: case.signal.red,
        facts=lambda case: {"withdrawn": case.signal.action},
        awaits=always,
        settle=_error_agreed,
        terms=("withdrawn",),
        withdrawable=False,
    )
    acknowledge = Rule(
        "acknowledge",
        _("Acknowledge"),
        "GR 14.06",
        "the other end",
        required=("entry",),
        optional=("pn",),
        guards=(signal_awaited, by_receiver, needs_pn),
        effect=settle,
        about="signal",
        lines=lambda case: case.signal.holds,
        bells=lambda case: case.signal.bells,
        red=lambda case: case.signal.red,
        repeats_pn=lambda case: case.signal.pn,
        facts=lambda case: {"answers": case.signal.action},
    )
    return acknowledge, senders["signal_in_error"], CALL_ATTENTION
