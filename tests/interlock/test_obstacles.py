"""Each action is taken at a moment when it is accepted, and one thing is put in its way.

The state is altered directly, so this also tries guards that back up an earlier one and that no dialogue can reach.
"""

import pytest

from interlock import RULES, Layout, Refusal, decide
from interlock.state import CLEARED, ENQUIRED, ENTERED, Hazard, Movement, Signal, SingleLineWorking, StationOrder
from tests.interlock.dialogue import WRONG_PN
from tests.interlock.examples import examples


def step(**changes):
    return lambda it: it._replace(step=it.step._replace(**changes))


def fields(**changes):
    return lambda it: step(fields={**it.step.fields, **changes})(it)


def section(**changes):
    return lambda it: it._replace(state=it.state._replace(**changes))


def each_line(change):
    return lambda it: section(lines=tuple(map(change, it.state.lines)))(it)


def line(**changes):
    return each_line(lambda it: it._replace(**changes))


def movement(**changes):
    return each_line(lambda it: it._replace(moves=tuple(move._replace(**changes) for move in it.moves)))


def ends(**changes):
    return lambda it: section(ends=tuple(end._replace(**changes) for end in it.state.ends))(it)


def both(first, second):
    return lambda it: second(first(it))


def wrong_end(it):
    other = it.layout.other(it.step.station)
    return step(station=other, staff=f"SM-{other}")(it)


def heard_without_number(it):
    return both(ends(on_paper=True), step(heard=True, staff=f"SM-{it.layout.other(it.step.station)}", pn=""))(it)


def in_line_with(train, origin):
    return line(moves=(Movement(90, train, origin, origin, ENTERED),))


def but(actions):
    return " ".join(sorted(set(RULES) - set(actions.split())))


STRAY = Movement(90, "9", "Y", "Y", ENTERED)
ANY_STATION_MASTER = "take_charge emergency irregularity suspend keep_on_paper leave_paper lss_restored"
NOT_BY_STATION_MASTERS = "certify inspect"
OF_NO_LINE = (
    "cancel_station_order token_balance token_found keep_on_paper leave_paper call_attention "
    "time_check daily_check inspect note occurrence correct cancel_caution end_trolley_notice"
)
GIVING = (
    "give_pn consent reply_on_paper shunt_complete trolley_through ask_reset permit_reset return_engine ask_relief "
    "allow_block_forward permit_unit permit_following_trolley advise_gate impose_caution cancel_caution "
    "trolley_notice end_trolley_notice"
)
SENDING_UNITS = "ask_unit permit_unit issue_unit_authority"
SENDING_TROLLEYS = "ask_following_trolley permit_following_trolley issue_following_permit"
HANDING_OUT = "issue_token issue_order issue_ticket lss_failed"
SENDING_BLIND = "issue_authority open_communication return_engine issue_conditional_ticket"
NEVER_WAITING = (
    f"{ANY_STATION_MASTER} {OF_NO_LINE} hand_over interrupt token_lost issue_station_order certify gap "
    "acknowledge signal_in_error portion_arrived advise_gate gate_closed gate_failed impose_caution "
    "issue_caution_order trolley_notice"
)

# The refusal's code, the obstacle, and the actions that it must stop.
OBSTACLES = [
    ("right_role", step(role="drm_office"), but("")),
    ("in_charge", step(staff="SM-X2"), but(f"{ANY_STATION_MASTER} {NOT_BY_STATION_MASTERS}")),
    ("heard_from_paper", step(heard=True), but("")),
    ("not_kept_on_paper", ends(on_paper=True), but(f"{ANY_STATION_MASTER} {NOT_BY_STATION_MASTERS} hand_over")),
    ("own_duty", heard_without_number, "take_charge hand_over"),
    ("in_time_order", both(both(step(late=True), line(last_at=2e9)), ends(charge_at=2e9)), but(OF_NO_LINE)),
    (
        "fitted",
        lambda it: it._replace(layout=Layout.of("X", "Y", "tokenless_handle")),
        "issue_token token_balance token_lost token_found ask_reset permit_reset reset_axle_counter "
        "start_single_line end_single_line shunt_behind_train",
    ),
    ("needs_pn", heard_without_number, GIVING),
    ("pn_differs_from_last", both(ends(last_pn="25"), step(pn="25")), GIVING),
    ("wrong_pn", step(pn=WRONG_PN), "issue_order issue_unit_authority issue_following_permit"),
    (
        "pn_not_spent",
        step(spent_pns=frozenset(range(99))),
        "issue_order issue_conditional_ticket issue_unit_authority issue_following_permit",
    ),
    ("acknowledged", section(awaited=(Signal(99, "gap", "Y", ("up", "down", "single")),)), but(NEVER_WAITING)),
    ("signal_awaited", section(awaited=()), "acknowledge signal_in_error"),
    (
        "known_train",
        line(moves=()),
        f"{HANDING_OUT} give_pn ask_line_clear give_line_clear withdraw refuse train_entering train_out push_back "
        "ask_cancel consent cancel shunt_complete trolley_through reply_on_paper spoil_ticket portion_arrived "
        "decline_cancel withdraw_cancel trolley_removed advise_gate issue_caution_order",
    ),
    ("by_sending_end", both(wrong_end, line(moves=())), "enquire_on_paper issue_authority begin_test"),
    ("by_asker", wrong_end, "withdraw ask_cancel cancel withdraw_cancel"),
    (
        "by_giver",
        wrong_end,
        "refuse consent reply_on_paper decline_cancel allow_block_forward permit_unit permit_following_trolley",
    ),
    (
        "by_origin",
        wrong_end,
        f"{HANDING_OUT} push_back shunt_complete spoil_ticket cancel_authority issue_relief_authority spoil_order "
        "issue_unit_authority issue_following_permit issue_caution_order",
    ),
    ("own_test", wrong_end, "ask_test_line_clear cancel_test_line_clear end_test"),
    (
        "has_line_clear",
        movement(stage=ENTERED),
        f"{HANDING_OUT} consent cancel decline_cancel withdraw_cancel spoil_order",
    ),
    ("unused_authority", movement(stage=ENTERED), "cancel_authority"),
    ("in_section", movement(stage=CLEARED), "push_back shunt_complete trolley_through portion_arrived trolley_removed"),
    ("test_at_line_closed", movement(stage=CLEARED), "ask_test_line_clear"),
    ("test_at_line_clear", movement(stage=ENQUIRED), "cancel_test_line_clear"),
    (
        "not_barred",
        movement(barred=True),
        f"{HANDING_OUT} reply_on_paper issue_relief_authority permit_unit issue_unit_authority",
    ),
    ("not_cancelling", movement(cancelling="asked"), f"{HANDING_OUT} ask_cancel reply_on_paper"),
    ("no_authority_out", movement(authority="T/A 602"), "issue_order lss_failed"),
    ("is_shunt", movement(purpose="train"), "issue_order shunt_complete trolley_through"),
    ("not_a_shunt", movement(purpose="block_back"), "push_back issue_token spoil_ticket lss_failed portion_arrived"),
    (
        "line_free",
        in_line_with("9", "Y"),
        "impose_block open_communication return_engine begin_test",
    ),
    ("only_trains_ahead", in_line_with("9", "Y"), "issue_conditional_ticket"),
    ("not_already_inside", in_line_with("1", "X"), "issue_conditional_ticket"),
    (
        "no_danger",
        line(danger="6"),
        f"{SENDING_BLIND} give_pn ask_line_clear give_line_clear ask_reset enquire_on_paper reply_on_paper "
        f"start_single_line begin_test ask_test_line_clear shunt_behind_train {SENDING_UNITS}",
    ),
    ("nothing_unaccounted_for", line(hazards=(Hazard(9, "token_out", "X"),)), f"{SENDING_BLIND} {SENDING_UNITS}"),
    ("danger_stands", line(danger=""), "obstruction_removed"),
    (
        "no_line_block",
        line(blocked="Tamping"),
        f"{SENDING_BLIND} start_single_line shunt_behind_train ask_following_trolley",
    ),
    ("not_blocked", line(blocked="Tamping"), "impose_block"),
    ("block_stands", line(blocked=""), "lift_block extend_block"),
    ("only_units", each_line(lambda it: it._replace(moves=(*it.moves, STRAY))), SENDING_UNITS),
    ("train_runs_ahead", movement(barred=True), SENDING_TROLLEYS),
    ("proposal_open", movement(stage=ENTERED), "permit_unit permit_following_trolley"),
    ("permitted", movement(stage=ENTERED), "issue_unit_authority issue_following_permit"),
    ("own_gate", wrong_end, "advise_gate gate_closed gate_failed gate_restored"),
    (
        "approach_clear",
        section(station_orders=(StationOrder(9, "Y", "7", "up"), StationOrder(9, "Y", "7", "single"))),
        "reply_on_paper return_engine",
    ),
    ("on_instrument", line(suspended=True), "give_pn give_line_clear issue_token lss_failed shunt_behind_train"),
    ("on_paper", line(suspended=False), "reply_on_paper"),
    ("suspended", section(failure=None), "adopt_means certify resume"),
    ("means_adopted", section(failure=None), "reply_on_paper"),
    (
        "not_interrupted",
        section(interrupted=True),
        "ask_reset permit_reset adopt_means resume enquire_on_paper reply_on_paper lift_block end_single_line "
        "begin_test call_attention decline_cancel withdraw_cancel allow_block_forward impose_block extend_block "
        "ask_unit ask_following_trolley cancel_caution end_trolley_notice gate_restored",
    ),
    (
        "not_interrupted",
        lambda it: section(interrupted=True, awaited=(it.state.awaited[0]._replace(action="call_attention"),))(it),
        "signal_in_error",
    ),
    ("interrupted", section(interrupted=False), f"{SENDING_BLIND} restore"),
    (
        "line_not_shut",
        section(single_line=SingleLineWorking("down")),
        "enquire issue_authority shunt_behind_train begin_test",
    ),
    ("no_single_line_working", section(single_line=SingleLineWorking("down")), "start_single_line"),
    ("single_line_in_force", section(single_line=None), "end_single_line"),
    (
        "receiving_end_only_blocks_back",
        both(wrong_end, lambda it: it._replace(layout=Layout.of("X", "Y", rule_book="scr"))),
        "enquire_on_paper",
    ),
    (
        "block_forward_on_double_line",
        both(fields(purpose="block_forward"), lambda it: it._replace(layout=Layout.of("X", "Y", "token"))),
        "enquire_on_paper",
    ),
    ("an_end_on_paper", ends(on_paper=False), "leave_paper"),
]


def test_every_action_has_an_example_that_is_accepted():
    assert set(examples()) == set(RULES)
    assert not [action for action, example in examples().items() if isinstance(decide(*example), Refusal)]


@pytest.mark.parametrize(("code", "obstacle", "actions"), OBSTACLES, ids=[row[0] for row in OBSTACLES])
def test_an_obstacle_stops_the_actions_that_it_should(code, obstacle, actions):
    for action in actions.split():
        answer = decide(*obstacle(examples()[action]))
        assert getattr(answer, "code", "accepted") == code, action
        assert answer.rule and answer.message().endswith(".")
