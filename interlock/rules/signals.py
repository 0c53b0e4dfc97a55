"""Signals about other signals: acknowledging, calling attention, withdrawing one in error (GR 14.05, 14.06)."""

from collections.abc import Iterable

from interlock import effects, guards
from interlock.case import NO_SIGNAL, Case, Step
from interlock.citations import OWN_POLICY, after
from interlock.layout import Layout
from interlock.rule import (
    Guard,
    Particular,
    Rule,
    Turn,
    always,
    guard,
    needs,
    pn_if_asked,
    unchanged,
)
from interlock.rules import corrections, danger
from interlock.senders import By
from interlock.state import CLEARED, ENTERED, Pn, Signal, State
from interlock.words import _

LINE_CLEAR = "give_line_clear"


def named_by(layout: Layout, state: State, step: Step) -> Signal:
    """The signal that a step answers or withdraws. A Line Clear awaits nothing, but stands until its train has left."""
    entry = step.fields["entry"]
    for signal in state.awaited:
        if signal.entry == entry:
            return signal
    if step.action == "signal_in_error":
        for line in state.lines:
            for move in line.moves:
                # A step that has been decided carries its line instead.
                if move.stage == CLEARED and ((move.run, entry) in step.line_clears or line.name == step.line):
                    red = line.suspended or move.purpose != "train"
                    giver = layout.other(move.asker)
                    return Signal(entry, LINE_CLEAR, giver, (line.name,), line.name, move.train, move.run, red=red)
    return NO_SIGNAL


@guard(OWN_POLICY, _("That entry awaits no acknowledgement. Check the entry number."))
def signal_awaited(case: Case) -> int:
    return case.signal.entry


@guard("GR 14.06", _("That is your own signal. Only %(other)s can acknowledge it."))
def by_receiver(case: Case) -> bool:
    return case.signal.station != case.station


@guard(OWN_POLICY, _("Only %(other)s knows whether its train entered. Telephone and ask it to withdraw the signal."))
def own_train_entering(case: Case) -> bool:
    return case.signal.action != "train_entering" or case.signal.station == case.station


@guard(
    after("GR 14.06"), _("Your Call Attention is still unanswered. Ring again after 20 seconds; it needs no new entry.")
)
def not_already_calling(case: Case) -> bool:
    return not any(it.action == "call_attention" and it.station == case.station for it in case.state.awaited)


def _of_line_clear(guard: Guard) -> Guard:
    return guard.only_if(
        lambda case: case.signal.action == LINE_CLEAR, _("This applies only when a Line Clear is withdrawn.")
    )


_LINE_CLEAR_UNUSED = tuple(
    map(_of_line_clear, (guards.acknowledged, guards.not_doubted, guards.not_cancelling, guards.no_authority_out))
)
# S&T may have been allowed to disconnect since the resumption was sent.
_still_connected = guards.not_disconnected.only_if(
    lambda case: case.signal.action == "resume", _("This applies only when a resumption is acknowledged.")
)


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
    By.EITHER_END,
    guards=(guards.not_interrupted, not_already_calling),
    about="section",
    bells=("1",),
    awaits=always,
    changes=_("The other end is called. No line is held."),
)


def rows(others: Iterable[Rule]) -> tuple[Rule, ...]:
    """These rows act for whichever row sent the signal, so they are made once the others are known."""
    senders = {rule.action: rule for rule in (*others, CALL_ATTENTION)}

    @guard(OWN_POLICY, _("That signal cannot be withdrawn. Have it acknowledged, then lift it in the usual way."))
    def may_be_withdrawn(case: Case) -> bool:
        return senders[case.signal.action].withdrawable

    def needs_no_answer(case: Case) -> bool:
        """With no communication, an end may still take back what would free the line, or would wait for ever."""
        sender = senders[case.signal.action]
        return sender.never_alone or (case.signal.station == case.station and sender.settle is not unchanged)

    in_touch_or_waiting = guards.not_interrupted.unless(
        needs_no_answer,
        _("An end may still take back its own signal that would free the line, or one that would wait for ever."),
    )

    @guard(OWN_POLICY, _("You sent that signal yourself, from %(other)s. Another Station Master must answer it."))
    def by_another_person(case: Case) -> bool:
        frees = senders[case.signal.action].settle is not unchanged
        return not (frees and case.step.target and case.step.target.staff == case.step.staff and not case.step.heard)

    def pn_is_optional(case: Case) -> bool:
        return senders[case.signal.action].gives_pn is pn_if_asked

    def repeats(case: Case) -> Pn | None:
        """An optional number that was misheard three times is let go, so that the signal can still be answered."""
        pn = case.signal.pn
        return None if pn and pn_is_optional(case) and pn.entry in case.step.spent_pns else pn

    needs_pn = needs("pn", "SCR BWM C 3.13(b)", guards.needs_pn.message)(
        lambda case: case.signal.pn and not pn_is_optional(case)
    )

    def settle(case: Case) -> State:
        case.state = _drop_signal(case)
        return senders[case.signal.action].settle(case)

    def withdraw(case: Case) -> State:
        case = case.then(_drop_signal(case))
        if case.signal.action == LINE_CLEAR:
            return case.change_move(doubted=True)
        undo = senders[case.signal.action].undo
        return undo(case) if undo else case.state

    def to_undo_later(case: Case) -> dict[str, object]:
        waits = senders[case.signal.action].undo_when_agreed
        return {**dict(case.signal.terms), "withdrawn_entry": case.signal.entry} if waits else {}

    def error_agreed(case: Case) -> State:
        case, undo = case.then(_error_agreed(case)), senders[case.signal.term("withdrawn")].undo_when_agreed
        return undo(case) if undo and case.signal.term("withdrawn_entry") else case.state

    senders["signal_in_error"] = Rule(
        "signal_in_error",
        _("Signal given in error"),
        "GR 14.05, SCR BWM C 5.13",
        By.EITHER_END,
        required=("entry",),
        optional=("reason",),
        guards=(signal_awaited, may_be_withdrawn, own_train_entering, in_touch_or_waiting, *_LINE_CLEAR_UNUSED),
        effect=withdraw,
        about="signal",
        lines=lambda case: case.signal.holds,
        bells=("5",),
        red=lambda case: case.signal.red,
        facts=lambda case: {"withdrawn": case.signal.action},
        awaits=always,
        settle=error_agreed,
        before=to_undo_later,
        terms=("withdrawn",),
        withdrawable=False,
        changes=_(
            "The signal is withdrawn. What holds the line comes back at once, and what frees it waits for the other "
            "end."
        ),
        red_when=_("It is red if the signal that it names is red."),
    )
    acknowledge = Rule(
        "acknowledge",
        _("Acknowledge"),
        "GR 14.06",
        By.OTHER_END,
        required=("entry",),
        optional=("pn", "far_pn"),
        guards=(
            signal_awaited,
            by_receiver,
            by_another_person,
            _still_connected,
            corrections.number_still_free,
            danger.lifted_with_its_sender,
            needs_pn,
        ),
        particulars=(Particular("pn", repeats),),
        effect=settle,
        about="signal",
        lines=lambda case: case.signal.holds,
        bells=lambda case: case.signal.bells,
        red=lambda case: case.signal.red,
        repeats_pn=repeats,
        facts=lambda case: {"answers": case.signal.action},
        changes=_("The signal is complete, and takes the effect that its own card states."),
        red_when=_("It is red if the signal that it names is red."),
        routine=True,
        pressing=Turn(10),
    )
    return acknowledge, senders["signal_in_error"], CALL_ATTENTION
