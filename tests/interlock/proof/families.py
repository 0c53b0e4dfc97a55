"""The overlapping families of actions that are walked exhaustively, and the bounds that keep each finite."""

from typing import NamedTuple

from interlock import INSTRUMENTS
from interlock.state import Gate
from tests.interlock.proof.moves import Try


class Family(NamedTuple):
    tries: tuple
    lines: int = 1  # of a double line's two, how many carry trains
    trains: int = 2  # on one line at once; any number may run one after another
    signals: int = 1  # unacknowledged at once, each of a different action
    hazards: int = 1  # on one line at once
    timed: bool = False  # False lets every wait run out between steps
    mishearing: bool = False
    doubting: bool = False  # a Line Clear may be given in error
    shunts: bool = False
    gates: tuple = ()
    cautions: int = 1  # in force at once
    instruments: tuple = tuple(INSTRUMENTS)

    def within_bounds(self, state):
        awaited = [signal.action for signal in state.awaited]
        certified = state.failure and state.failure.certified
        room = self.trains - awaited.count("ask_relief")  # its acknowledgement puts one more on the line
        return (
            len(set(awaited)) == len(awaited) <= self.signals
            and len(state.station_orders) <= 1
            and len(state.cautions) <= self.cautions
            and all(len(line.moves) <= room and len(line.hazards) <= self.hazards for line in state.lines)
            and (self.shunts or not any(move.is_shunt for line in state.lines for move in line.moves))
            and not (certified and any(line.suspended and (line.moves or line.danger) for line in state.lines))
        )


def each(actions, **choices):
    return tuple(Try(action, choices) for action in actions.split())


def shunts(action):
    return each(action, purpose="block_forward") + each(action, purpose="block_back")


RUNNING = each("acknowledge train_entering train_out ask_cancel consent cancel withdraw certify resume")
INSTRUMENT = each("enquire give_pn ask_line_clear give_line_clear issue_token")
PAPER = each("adopt_means enquire_on_paper reply_on_paper issue_ticket")
SUSPEND = each("suspend")
SECOND_THOUGHTS = each("refuse push_back signal_in_error issue_ticket spoil_ticket")
FAILED_SIGNAL = each("lss_failed lss_restored")
CHANGED_MINDS = each("decline_cancel withdraw_cancel signal_in_error")
RENAMING = each("correct") + each("correct", field="train")
WITH_ST = each("occurrence", topic="instrument_to_st") + each("occurrence", topic="instrument_from_st")
SHUNTING = each("issue_order shunt_complete")
EMERGENCY = each("emergency obstruction_removed")
IRREGULARITY = each("irregularity verify_clear token_found")
CUT_OFF = (
    *each("interrupt restore issue_authority cancel_authority return_engine issue_conditional_ticket"),
    *each("open_communication", waiting=["B", "C"]),
)
RELIEF = each("ask_relief issue_relief_authority cancel_authority portion_arrived")
TESTING = each("begin_test ask_test_line_clear cancel_test_line_clear end_test")
RESET = each("ask_reset permit_reset reset_axle_counter")
HOLDS = (
    *each("impose_block lift_block issue_station_order cancel_station_order"),
    *each("issue_station_order", fouls=True),
)
SINGLE_LINE = each("start_single_line end_single_line")
GAP = (*each("gap token_found"), *each("gap", holds="line_clear"), *each("gap", holds="train_on_line"))
# Which trains are listed depends on the state.
SEVERAL = each("gap", holds="line_clear", trains=None) + each("gap", holds="train_on_line", trains=None)
BEHIND = each("shunt_behind_train allow_block_forward spoil_order")
TROLLEY = each("enquire_on_paper", train_type="trolley") + each("trolley_removed")
TOKENS = each("token_lost token_found")
BLOCK = each("acknowledge impose_block lift_block train_entering train_out withdraw cancel_authority certify resume")
ASKING_UNITS = tuple(Try("ask_unit", {"unit": "track_machine", "clear_to": end}) for end in "XY")
UNITS = BLOCK + ASKING_UNITS + each("permit_unit issue_unit_authority")
FOLLOWING = each("ask_following_trolley permit_following_trolley issue_following_permit cancel_authority")
GATES = (Gate("1", "X"), Gate("2", "Y"))
GATE_WORK = each("advise_gate gate_closed gate_failed gate_restored issue_caution_order")
CAUTIONS = each("impose_caution cancel_caution issue_caution_order") + each("impose_caution", each_train=True)

DOUBLE_LINES = ("double_line", "axle_counter_panel_double")
ORDINARY = RUNNING + INSTRUMENT
FAILING = ORDINARY + PAPER + SUSPEND

FAMILIES = {
    "trains": Family(ORDINARY + SECOND_THOUGHTS, signals=2, timed=True, mishearing=True),
    "failed signal": Family(ORDINARY + SECOND_THOUGHTS + FAILED_SIGNAL),
    "changed minds": Family(FAILING + CHANGED_MINDS, doubting=True),
    "renaming": Family(ORDINARY + RENAMING + each("signal_in_error"), signals=2),
    "renaming on paper": Family(RUNNING + PAPER + SUSPEND + RENAMING + each("spoil_ticket")),
    "with S&T": Family(FAILING + WITH_ST),
    "trolley": Family(RUNNING + PAPER + TROLLEY + each("suspend", cause="trolley")),
    "shunt behind": Family(ORDINARY + SHUNTING + BEHIND + EMERGENCY, shunts=True, instruments=DOUBLE_LINES),
    "both lines": Family(
        ORDINARY + PAPER + each("suspend", cause="lss_free", line="up"), lines=2, instruments=DOUBLE_LINES
    ),
    "failure": Family(FAILING + SECOND_THOUGHTS, signals=2, mishearing=True),
    "shunting": Family(FAILING + SHUNTING + shunts("enquire") + shunts("enquire_on_paper"), signals=2, shunts=True),
    "danger": Family(ORDINARY + EMERGENCY + each("refuse signal_in_error"), signals=2),
    "two dangers": Family(ORDINARY + EMERGENCY + each("emergency", bell="6-3"), hazards=2),
    "accident": Family(RUNNING + INSTRUMENT + each("suspend", cause="accident") + each("obstruction_removed"), lines=2),
    "one dial": Family(
        RUNNING
        + HOLDS[:2]
        + each("suspend", cause="lss_free", line="up")
        + each("suspend", cause="lss_free", line="down"),
        lines=2,
        signals=2,
        instruments=DOUBLE_LINES,
    ),
    "danger on paper": Family(FAILING + EMERGENCY),
    "irregularity": Family(ORDINARY + IRREGULARITY, signals=2),
    "interruption": Family(ORDINARY + SUSPEND + CUT_OFF, trains=3, timed=True),
    "danger when cut off": Family(RUNNING + SUSPEND + CUT_OFF + EMERGENCY + each("push_back")),
    "relief": Family(ORDINARY + SUSPEND + EMERGENCY + RELIEF),
    "second relief": Family(ORDINARY + SUSPEND + each("ask_relief issue_relief_authority cancel_authority"), trains=3),
    "works": Family(FAILING + HOLDS),
    "units": Family(UNITS + each("refuse push_back")),
    "three units": Family(UNITS, trains=3, instruments=("double_line",)),
    "units and a danger": Family(UNITS + EMERGENCY, instruments=("double_line", "token")),
    "following trolley": Family(ORDINARY + FOLLOWING + EMERGENCY + each("trolley_removed")),
    "trolley notice": Family(ORDINARY + each("trolley_notice end_trolley_notice issue_caution_order"), signals=2),
    "gates": Family(ORDINARY + GATE_WORK, gates=GATES),
    "gates and changed minds": Family(ORDINARY + GATE_WORK[:2] + CHANGED_MINDS, gates=GATES),
    "a gate that fails twice": Family(ORDINARY + GATE_WORK, gates=GATES[1:], cautions=2, instruments=("double_line",)),
    "gates on paper": Family(RUNNING + PAPER + SUSPEND + GATE_WORK + RENAMING, gates=GATES[1:]),
    "cautions": Family(ORDINARY + CAUTIONS + each("signal_in_error"), cautions=2),
    "testing": Family(ORDINARY + TESTING + RESET + IRREGULARITY),
    "lost tokens": Family(FAILING + TOKENS + each("push_back"), instruments=("token",)),
    "single line working": Family(RUNNING + PAPER + SINGLE_LINE, lines=2, instruments=DOUBLE_LINES),
    "outage": Family(ORDINARY + GAP, signals=2),
    "gap with several trains": Family(RUNNING + GAP + SEVERAL),
    "gap with a portion out": Family(RUNNING + GAP + each("portion_arrived obstruction_removed signal_in_error")),
}
