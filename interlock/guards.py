"""Guards that rows of several groups share.

A message may use these blanks: station, other, line, train, holder, asker, origin, gate.
"""

from collections.abc import Callable
from typing import Any

from interlock import hazards
from interlock.case import Case
from interlock.citations import OWN_POLICY, after
from interlock.rule import Guard, Particular, Test, guard, needs, pn_if_asked, suspended_lines
from interlock.state import CLEARED, ENTERED, Signal
from interlock.words import _

# A train on its way does not wait for these (BWM 9.5).
FAILURE_NOTICES = frozenset({"suspend", "take_charge", "adopt_means", "token_lost", "start_single_line"})
TROLLEYS = ("trolley", "officer_trolley")
WORK_TRAINS = ("material", *TROLLEYS)


def standing_signals(case: Case, lines: tuple[str, ...]) -> list[Signal]:
    """The signals that hold up any of `lines`. A total interruption lifts the wait for earlier ones."""
    return [
        signal
        for signal in case.state.awaited
        if any(line in signal.holds for line in lines)
        and (not case.state.interrupted or signal.action in ("restore", "verify_clear", "gap"))
    ]


def waits_for(
    code: str,
    *,
    section: bool = False,
    passing: frozenset[str] = frozenset(),
    on: Callable[[Case], tuple[str, ...]] | None = None,
) -> Guard:
    """A guard that holds a step until earlier signals are acknowledged, except those in `passing`."""

    def in_the_way(case: Case) -> list[Signal]:
        lines = on(case) if on else suspended_lines(case) if section else (case.line.name,)
        return [signal for signal in standing_signals(case, lines) if signal.action not in passing]

    def blanks(case: Case) -> dict[str, str]:
        signal = in_the_way(case)[0]
        return {"entry": str(signal.entry), "receiver": case.layout.other(signal.station)}

    message = _("Entry %(entry)s is not acknowledged yet. %(receiver)s must acknowledge it first.")
    return Guard(
        code, after("GR 14.06"), message, lambda case: not (case.state.awaited and in_the_way(case)), blanks=blanks
    )


acknowledged = waits_for("acknowledged")
acknowledged_but_for_failure = waits_for("acknowledged", passing=FAILURE_NOTICES)
section_acknowledged = waits_for("acknowledged", section=True)


@guard(OWN_POLICY, _("No such train is being signalled on the %(line)s line. Check the train number and the line."))
def known_train(case: Case) -> object:
    return case.move.run and case.move.purpose != "test"


@needs("train", OWN_POLICY, _("Several units are waiting on the %(line)s line. Name the one that you mean."))
def named_if_several(case: Case) -> bool:
    return sum(move.stage != ENTERED for move in case.line.moves) > 1


@guard(after("BWM 6.11"), _("This step for %(train)s is for %(asker)s, which made the enquiry. Wait for it."))
def by_asker(case: Case) -> bool:
    return case.station == case.move.asker


@guard(after("BWM 6.11"), _("This step for %(train)s is for %(other)s, which answers the enquiry. Wait for it."))
def by_giver(case: Case) -> bool:
    return case.station != case.move.asker


@guard(after("BWM 6.11"), _("%(train)s starts from %(origin)s, so only %(origin)s can record this."))
def by_origin(case: Case) -> bool:
    return case.station == case.move.origin


@guard(
    "BWM 6.11(a)", _("Trains on the %(line)s line leave from %(other)s. Ask %(other)s to begin, or use your own line.")
)
def by_sending_end(case: Case) -> bool:
    return case.two_way or case.station == case.layout.sender(case.line.name)


@guard(
    after("BWM 6.6(iv), (vi)"),
    _("The entries for %(holder)s on the %(line)s line are not complete. Clear, cancel or withdraw it first."),
)
def line_free(case: Case) -> bool:
    return not case.line.moves


@guard("SCR BWM C 5.2, B 5.2", _("The %(line)s line is held by a danger signal. Exchange Obstruction Removed first."))
def no_danger(case: Case) -> bool:
    return not case.line.danger


@guard(
    after("GR 14.12"),
    _("A token or shunt key of this section is not accounted for. Record it as back, or the token as lost."),
)
def nothing_unaccounted_for(case: Case) -> bool:
    return not hazards.of_kind(case.line.hazards, *hazards.UNACCOUNTED)


@guard(
    after("SCR BWM C 7.5"),
    _("The instrument is with S&T. Record that it is taken back, or suspend it and work on paper."),
)
def not_with_st(case: Case) -> bool:
    return case.line.suspended or not case.reported(hazards.WITH_ST)


@guard("SR 3.68.3", _("The instrument is disconnected under a T/351. S&T must give the reconnection notice first."))
def not_disconnected(case: Case) -> bool:
    return not case.reported(hazards.DISCONNECTED)


# One dial may have failed while the other is in use, but a T/351 disconnects the whole instrument.
connected_if_in_use = not_disconnected.only_if(
    lambda case: not case.line.suspended, _("This applies only while the line is worked on the instrument.")
)
INSTRUMENT_IN_HAND = (not_with_st, connected_if_in_use)


@guard("SCR BWM B 3.13", _("The Line Clear for %(train)s was given in error. Wait until it is given again."))
def not_doubted(case: Case) -> bool:
    return not case.move.doubted


@guard("SR 15.06.2.6", _("The %(line)s line is under a line block. Lift the block first."))
def no_line_block(case: Case) -> bool:
    return not case.line.blocked


@guard("SR 6.02.1", _("The %(line)s line is shut for single line working. Use the other line."))
def line_not_shut(case: Case) -> bool:
    return not case.state.single_line or case.two_way


@guard(
    "BWM 9.3(1), GR 14.13",
    _("Block working is suspended on the %(line)s line. Obtain Line Clear by message, on paper."),
)
def on_instrument(case: Case) -> bool:
    return not case.line.suspended


@guard(after("BWM 9.3(2)"), _("Communication is totally interrupted. Work under SR 6.02, or restore it first."))
def not_interrupted(case: Case) -> bool:
    return not case.state.interrupted


@guard("GR 8.01", _("%(train)s has no Line Clear standing: it is not given yet, or the train has already entered."))
def has_line_clear(case: Case) -> bool:
    return case.move.stage == CLEARED


@guard(
    after("GR 14.07(2)"), _("%(train)s is not recorded as being in the section. Train Entering Section comes first.")
)
def in_section(case: Case) -> bool:
    return case.move.stage == ENTERED


@guard(
    after("SCR BWM C 5.2"),
    _(
        "A danger was recorded after %(train)s got its authority. Stop the train and cancel; "
        "if it has already left, record an irregularity."
    ),
)
def not_barred(case: Case) -> bool:
    return not case.move.barred


@guard(
    after("BWM 6.11(b)"), _("The Line Clear for %(train)s is being cancelled. Finish the cancellation and ask afresh.")
)
def not_cancelling(case: Case) -> bool:
    return not case.move.cancelling


@guard(after("BWM 9.8(i)(b)"), _("%(train)s already holds a written authority. Cancel that one before making another."))
def no_authority_out(case: Case) -> bool:
    return not case.move.authority


@guard("BWM 6.11(c), (d)", _("%(train)s is a shunt: it goes on a T/806 and ends with Shunting Complete."))
def not_a_shunt(case: Case) -> bool:
    return not case.move.is_shunt


@guard(
    after("GR 8.01 to 8.03"),
    _("A shunting order at %(station)s fouls the approach on the %(line)s line. Cancel it first."),
)
def approach_clear(case: Case) -> bool:
    orders = case.state.station_orders
    return case.move.is_shunt or not any(o.station == case.station and o.fouls == case.line.name for o in orders)


def signal_has_failed(case: Case) -> bool:
    """Whether this train starts from a Last Stop Signal that is not yet recorded as put right."""
    move = case.move
    out_of_use = (*case.reported(hazards.LSS_FAILED), *case.reported(hazards.LSS_DISCONNECTED))
    return move.purpose == "train" and any(it.station == move.origin for it in out_of_use)


def under_scr(case: Case) -> bool:
    return case.layout.rule_book.messages_under_pn


def further_pn(when: Test, *optional: str) -> dict[str, Any]:
    """The part of a row for a message that the books put under a Private Number, where older programs send none."""
    wanted = Particular("pn", lambda case: when(case) and not case.state.interrupted)
    return {"optional": (*optional, "pn", "under_pn"), "gives_pn": pn_if_asked, "particulars": (wanted,)}


@needs("pn", "SCR BWM C 3.13(b)", _("Type the Private Number as you heard it."))
def needs_pn(case: Case) -> bool:
    return True
