"""Every action of the rule table, worked in a browser. Steps that an earlier test covers go through the API."""

import re

import pytest
from playwright.sync_api import expect

from interlock import RULES
from interlock.fields import MEANS
from tests.register.console.driver import Pair
from tests.register.console.junction import add_gates

ALL_MEANS = list(MEANS)
LP = {"loco_pilot": "Loco Pilot"}
PROCEDURES, LOOKED_AT = {}, set()


def works(section, actions):
    """Declares the actions that a procedure must be seen to record from the console."""

    def declare(procedure):
        PROCEDURES[procedure.__name__] = (procedure, section, set(actions.split()))
        return procedure

    return declare


@works(
    "AAA-BBB",
    """enquire give_pn ask_line_clear give_line_clear train_entering acknowledge withdraw refuse call_attention
    signal_in_error issue_order shunt_complete trolley_through issue_station_order cancel_station_order lss_failed
    issue_ticket spoil_ticket push_back begin_test ask_test_line_clear cancel_test_line_clear end_test""",
)
def double_line_and_shunting(pair, x, y, talk, clock):
    talk("AAA", "enquire", line="up", train="12601")
    x("withdraw", due=False)
    talk("AAA", "enquire", line="up", train="12601")
    pair.signal(y, "refuse", due=False, reason="Platform occupied")
    x("call_attention")
    pair.signal(x, "signal_in_error")

    pair.line_clear(x, "up", "BALLAST", purpose="block_forward", train_type="material")
    x("issue_order", due=True, return_by="1045", shunt_key=True, **LP)
    expect(x.panel.get_by_role("link", name="T/806 No. 1 · BALLAST")).to_be_visible()
    pair.signal(x, "train_entering", due=True)
    pair.signal(x, "shunt_complete", due=True, key_restored=True)

    talk.line_clear("MT1", purpose="block_back", train_type="officer_trolley")
    talk("BBB", "issue_order", line="up", train="MT1", **LP)
    talk.signal("BBB", "train_entering", line="up", train="MT1")
    pair.signal(x, "trolley_through", due=True)

    y("issue_station_order", line="up", train="WDS6", movement="Road 1 to road 3", fouls=True, **LP)
    y("cancel_station_order", due=True)

    x("begin_test")
    y("acknowledge", due=True)
    for step in ("ask_test_line_clear", "cancel_test_line_clear", "end_test"):
        x(step, due=True)
        talk("BBB", "acknowledge", entry=talk.look()["seq"])

    pn = talk.line_clear("12603") and talk.entries()[-2]["pn"]
    x("lss_failed")
    x("issue_ticket", due=True, pn=pn, **LP)
    x("spoil_ticket", reason="Torn")
    talk("AAA", "issue_ticket", line="up", train="12603", pn=pn, **LP)
    talk.signal("AAA", "train_entering", line="up", train="12603")
    pair.signal(x, "push_back", due=False)
    expect(y.caught_up().lane("up")).to_contain_text("Suspended")


@works(
    "AAA-BBB",
    """emergency obstruction_removed irregularity verify_clear ask_relief
    issue_relief_authority portion_arrived train_out time_check daily_check note occurrence hand_over take_charge""",
)
def danger_relief_and_the_book(pair, x, y, talk, clock):
    talk.line_clear("12601")
    talk.signal("AAA", "train_entering", line="up", train="12601")
    pair.signal(y, "emergency", line="up", bell="6", details="Engine failed at km 4")
    pair.signal(y, "ask_relief", line="up", train="WDM2", reason="Engine failed", repeat_pn_of="up")
    y("issue_relief_authority", due=True, km="4/2", clear_to="BBB", **LP)
    talk.signal("BBB", "train_entering", line="up", train="WDM2")
    pair.signal(y, "portion_arrived", train="12601", details="Ten coaches")
    pair.signal(y, "train_out", due=True, train="12601", proof="guard_pn", guard_pn="31", last_portion=True)
    pair.signal(y, "train_out", due=True, train="WDM2", proof="tail_lamp")
    pair.signal(y, "obstruction_removed", due=True)

    pair.signal(x, "irregularity", line="down", kind="train_still_in_section", train="16340")
    pair.signal(x, "verify_clear", reason="A mistyped number")

    x("time_check", clock_error="1 minute slow")
    x("daily_check")
    x("note", text="Lamp replaced")
    x("occurrence", topic="night_patrolman", text="Passed at 02:00")
    x("hand_over")
    x("take_charge", due=True, test="passed")


@works(
    "AAA-BBB",
    """suspend adopt_means enquire_on_paper reply_on_paper interrupt issue_authority cancel_authority restore
    start_single_line end_single_line resume""",
)
def failure_and_abnormal_working(pair, x, y, talk, clock):
    talk.pass_train("12601")
    pair.signal(x, "suspend", cause="trolley")
    pair.signal(x, "adopt_means", due=True, means="control", unavailable=ALL_MEANS[:3])
    x("enquire_on_paper", due=True, train="12603", timings_repeated=True)
    last_pn = x.caught_up().lane("up").locator(".timings td b").inner_text()
    y("reply_on_paper", due=True, last_pns=last_pn, timings_repeated=True, controller="Section Controller")
    x("issue_ticket", due=True, pn=y.pn("up"), **LP)
    talk.run("12603")

    x("interrupt", unavailable=ALL_MEANS)
    expect(x.caught_up().lane("up")).to_contain_text("Next train in")
    clock.advance(x.page, y.page, minutes=30)
    expect(x.lane("up").locator("[data-action=issue_authority]")).to_be_visible()
    x("issue_authority", due=True, train="12605", **LP)
    x("cancel_authority", recovered=True)
    x("restore", due=True, means="block_phone")
    pn = x.caught_up().panel.get_by_text("say PN").inner_text()[-3:-1]
    y("acknowledge", due=True, pn=pn)
    assert [it["pn"] for it in talk.entries()[-2:]] == [pn, pn]

    pair.signal(x, "start_single_line", line="up", reason="Down line obstructed", certified_by="SSE (P.Way)")
    pair.ticket(y, "up", "16340")
    expect(y.caught_up().panel.get_by_role("link", name="Print T/D 602")).to_be_visible()
    expect(y.lane("up")).to_contain_text("Train Going To")
    talk.run("16340", "up", "BBB")
    pair.signal(x, "end_single_line", due=True, certified_by="SSE (P.Way)")
    pair.signal(x, "resume", due=True)
    assert talk.look()["lines"]["up"]["working"] == "instrument"


@works(
    "BBB-DDD",
    "token_balance issue_token token_lost token_found open_communication return_engine issue_conditional_ticket",
)
def tokens_and_opening_communication(pair, x, y, talk, clock):
    x("token_balance", count=14)
    talk.line_clear("56001", "single")
    x("issue_token", due=True, token="17")
    expect(x.caught_up().panel.locator("[data-reading]")).to_have_text(["17", "13"])
    pair.run(x, "single", "56001", token="17")
    pair.signal(y, "token_lost", token="17")
    y("token_found", token="17")

    talk("BBB", "interrupt", unavailable=ALL_MEANS)
    x("open_communication", due=True, train="LE1", vehicle="light_engine", waiting="56003 56005", **LP)
    x("train_entering", due=True)
    y("train_out", due=True, proof="tail_lamp")
    y("return_engine", due=True, train="LE1", **LP)
    pn = y.pn("single")
    y("train_entering", due=True)
    x("train_out", due=True, proof="tail_lamp")
    x("issue_conditional_ticket", due=True, train="56003", pn=pn, **LP)
    expect(x.caught_up().panel.get_by_role("link", name="T/G 602 No. 1 · 56003")).to_be_visible()


@works(
    "FFF-GGG",
    "ask_cancel consent cancel ask_reset permit_reset reset_axle_counter gap keep_on_paper leave_paper",
)
def axle_counter_panel_and_outage(pair, x, y, talk, clock):
    talk.line_clear("56001", "single")
    x("ask_cancel", reason="Engine defective")
    y("consent", due=True)
    pn, countdown = y.pn("single"), x.caught_up().lane("single").locator("[data-until]")
    expect(countdown).not_to_have_text(countdown.inner_text())
    expect(x.panel.locator("[data-action=cancel]")).to_have_count(0)
    clock.advance(x.page, y.page, seconds=119)
    expect(x.panel.locator("form[data-action=cancel]")).to_be_visible()
    pair.signal(x, "cancel", due=True, pn=pn, counter="0412")

    pair.signal(x, "ask_reset", reason="False occupation", repeat_pn_of="single")
    pair.signal(y, "permit_reset", due=True, repeat_pn_of="single")
    x("reset_axle_counter", due=True, reset_counter="77")
    expect(x.caught_up().panel.locator("[data-reading]")).to_have_text(["0412", "77"])

    x("keep_on_paper", end="GGG", reason="Its terminal has failed")
    x("enquire", due=True, train="56003")
    expect(x.caught_up().lane("single")).to_contain_text("as heard from GGG")
    x("give_pn", due=True, station="GGG", pn="08")
    assert talk.entries()[-1]["heard"]
    y("leave_paper", due=True, end="GGG")
    pair.signal(x, "gap", pages="41 to 42", holds="train_on_line", train="56003", **{"from": "FFF"})
    assert talk.look()["lines"]["single"]["indication"] == "train_on_line"


@works(
    "AAA-BBB",
    "correct decline_cancel withdraw_cancel lss_restored shunt_behind_train spoil_order allow_block_forward "
    "trolley_removed",
)
def second_thoughts_and_named_dangers(pair, x, y, talk, clock):
    talk.line_clear("12601")
    pair.signal(x, "signal_in_error")
    expect(x.caught_up().lane("up")).to_contain_text("Line Clear to be given again")
    y("give_line_clear", due=True)
    for seat, action, fields in ((y, "decline_cancel", {"reason": "It is expected"}), (x, "withdraw_cancel", {})):
        talk("AAA", "ask_cancel", line="up", reason="Crossing changed")
        pair.signal(seat, action, **fields)
    talk("AAA", "lss_failed", line="up")
    expect(y.caught_up().lane("up")).to_contain_text("Last Stop Signal failed")
    talk("AAA", "issue_ticket", line="up", train="12601", pn=talk.entries()[3]["pn"], **LP)
    x("lss_restored", certified_by="SE/Signals")
    talk.signal("AAA", "train_entering", line="up", train="12601")

    x.menu().locator("[data-action=correct]").click()
    x.sheet.get_by_role("button", name="Train Entering Section").click()
    x.sheet.get_by_label("Train: 12601").check()
    x.sheet.locator("[name=value]").fill("12610")
    x.sheet.locator("[name=reason]").fill("Mistyped")
    x.sheet.locator(".main").click()
    expect(y.lane("up")).to_contain_text("Right value: 12610")
    x.worked.add("correct")
    y("acknowledge", due=True)
    expect(x.caught_up().lane("up")).to_contain_text("12610")
    expect(x.page.locator("[data-book] th.train del")).to_have_text("12601")

    pair.signal(x, "shunt_behind_train", train="WDS6", instruction="SWR 6.4", until="1100", **LP)
    x("spoil_order", reason="Torn")
    talk("AAA", "issue_order", line="up", train="WDS6", **LP)
    talk.signal("AAA", "train_entering", line="up", train="WDS6")
    y.form("train_out", due=True, proof="guard_pn").locator(".main").click()
    expect(y.sheet.locator("[name=guard]")).to_be_focused()
    y.sheet.locator("[name=guard]").fill("Guard")
    y.sheet.locator("[name=guard_pn]").fill("31")
    y.sheet.locator(".main").click()
    expect(y.sheet).to_be_hidden()
    assert talk.entries()[-1]["fields"] == {"train": "12610", "proof": "guard_pn", "guard": "Guard", "guard_pn": "31"}
    x("acknowledge", due=True)
    pair.signal(y, "allow_block_forward", due=True, repeat_pn_of="up")
    talk.signal("AAA", "shunt_complete", line="up", train="WDS6")

    rail = talk.signal("AAA", "emergency", line="up", bell="6", details="Rail fracture")
    talk.signal("BBB", "emergency", line="up", bell="6", details="Tree", both_lines=True)
    pair.signal(x, "obstruction_removed", due=True, line="up", entry=rail["seq"])
    expect(y.caught_up().panel.locator(".note.bad")).to_have_text([re.compile("Tree")])
    for line in ("up", "down"):
        talk.signal("BBB", "obstruction_removed", line=line)

    talk.go_on_paper("trolley")
    talk("AAA", "enquire_on_paper", line="up", train="MT1", train_type="trolley")
    pn = talk("BBB", "reply_on_paper", line="up", train="MT1")["pn"]
    talk("AAA", "issue_ticket", line="up", train="MT1", pn=pn, **LP)
    talk.signal("AAA", "train_entering", line="up", train="MT1")
    pair.signal(y, "trolley_removed", km="4/2")


@works("AAA-BBB", "impose_block ask_unit permit_unit issue_unit_authority extend_block lift_block")
def a_block_with_three_units_from_both_ends(pair, x, y, talk, clock):
    pair.signal(x, "impose_block", line="up", reason="Rail renewal", until="1230")
    for seat, train, unit, form in (
        (x, "MT1", "material_train", "T/462"),
        (y, "TM2", "track_machine", "T/465"),
        (x, "TW3", "tower_wagon", "T/1708"),
    ):
        other = pair.other(seat)
        seat("ask_unit", due=True, train=train, unit=unit, clear_to=seat.station)
        other("permit_unit", due=True, train=train)
        seat("issue_unit_authority", due=True, train=train, pn=other.pn("up"), **LP)
        expect(seat.caught_up().lane("up").locator(".main:visible")).to_contain_text(f"Print {form}")
        if train != "TW3":
            seat("train_entering", due=True, train=train)
            talk(other.station, "acknowledge", entry=talk.look()["seq"])
    for seat in (x, y):
        expect(seat.caught_up().lane("up").locator(".unit")).to_have_text(["MT1→AAA", "TM2→BBB", "TW3→AAA"])
        expect(seat.panel).to_contain_text("TM2 is inside, and comes out at BBB")
        expect(seat.panel).to_contain_text("TW3 may enter from AAA, and comes out at AAA")
    expect(y.panel.locator(".turn")).to_have_text("When it happens")  # nobody waits for a means of communication
    talk.signal("AAA", "train_entering", line="up", train="TW3")

    flags, prompts = y.caught_up().lane("up").locator(".flags > :visible"), y.panel.locator(".prompt:visible")
    clock.advance(x.page, y.page, hours=2)
    expect(flags).to_have_text(["Block until 12:30"])
    expect(prompts).to_have_count(0)
    clock.advance(x.page, y.page, minutes=30)
    expect(flags).to_have_text(["Block overrun"])
    expect(prompts).to_have_text([re.compile("was due to end at 12:30")])
    pair.signal(y, "extend_block", until="1315")
    y.caught_up()
    expect(flags).to_have_text(["Block until 13:15"])

    for seat, train in ((x, "TW3"), (y, "TM2"), (x, "MT1")):
        expect(x.caught_up().panel.locator("[data-action=lift_block]")).to_have_count(0)
        seat("train_out", due=True, train=train, proof="tail_lamp")
        talk(talk.other(seat.station), "acknowledge", entry=talk.look()["seq"])
    pair.signal(y, "lift_block", due=True, certified_by="SSE (P.Way)")
    y.caught_up()
    expect(flags).to_have_text(["Suspended"])


@works(
    "AAA-BBB",
    """advise_gate gate_closed gate_failed gate_restored impose_caution cancel_caution issue_caution_order
    trolley_notice end_trolley_notice ask_following_trolley permit_following_trolley issue_following_permit""",
)
def gates_cautions_and_trolleys(pair, x, y, talk, clock):
    add_gates(pair.product, "AAA-BBB", ("21", "AAA", False), ("22", "AAA", False), ("23", "BBB", True))
    talk("AAA", "enquire", line="up", train="12601")
    x("advise_gate", due=True, gate="22")
    talk("AAA", "advise_gate", line="up", train="12601", gate="21")
    first, second = (it["pn"] for it in talk.entries()[-2:])
    expect(x.caught_up().lane("up")).to_contain_text(re.compile(rf"Gate 22\s+{first}.*Gate 22 · 12601", re.DOTALL))
    expect(x.panel).to_contain_text(f"Gate 21 · 12601: say PN {second}.")
    x("gate_closed", due=True, gate="22", pn="58")
    pair.signal(x, "gate_failed", gate="21", details="Boom broken")
    expect(y.caught_up().panel).to_contain_text("Gate 21 has failed: Boom broken. Every train needs a caution order.")
    expect(y.lane("down")).to_contain_text("Gate failed")
    pn = talk("BBB", "give_pn", line="up", train="12601")["pn"]
    talk("AAA", "ask_line_clear", line="up", train="12601", pn=pn)
    talk("BBB", "give_line_clear", line="up", train="12601")
    y("advise_gate", due=True, gate="23")
    x("issue_caution_order", due=True, **LP)
    talk.signal("AAA", "train_entering", line="up", train="12601")
    pair.signal(x, "gate_restored", certified_by="Maintainer")

    x("ask_following_trolley", train="MT1", clear_day=True)
    y("permit_following_trolley", due=True)
    x("issue_following_permit", due=True, pn=y.pn("up"), **LP)
    expect(x.caught_up().lane("up").locator(".main:visible")).to_contain_text("Print T/1525")

    pair.signal(y, "impose_caution", line="down", km="77/3", speed=30, reason="Weak rail", repeat_pn_of="down")
    expect(x.caught_up().panel.locator(".flags .caution")).to_have_count(1)
    x.menu().get_by_role("button", name="30 km/h at km 77/3 (Down)").wait_for()
    x.page.keyboard.press("Escape")
    x("cancel_caution")
    form = y.form("acknowledge", due=True)
    expect(form).to_contain_text("(30 km/h at km 77/3 (Down))")
    y.page.keyboard.press("Escape")
    talk("BBB", "acknowledge", entry=talk.look()["seq"], pn=x.panel.get_by_text("say PN").inner_text()[-3:-1])

    pair.signal(y, "trolley_notice", line="down", train="PT4", km="12/4", in_charge="SSE", repeat_pn_of="down")
    expect(y.caught_up().lane("down").locator(".main:visible")).to_contain_text("Print T/1518")
    y("end_trolley_notice", due=True)


@pytest.mark.parametrize("name", PROCEDURES)
def test_procedure_is_worked_from_the_console(name, product, visit):
    procedure, section, actions = PROCEDURES[name]
    pair = Pair(visit, product, section)
    pair.x.looked_at = pair.y.looked_at = LOOKED_AT
    procedure(pair, pair.x, pair.y, pair.talk, product.clock)
    assert actions <= pair.x.worked | pair.y.worked


def test_the_procedures_leave_out_no_action():
    covered = set().union(*(actions for _, _, actions in PROCEDURES.values()))
    on_other_pages = {"certify", "inspect"}  # test_pages.py and test_main_job.py work these
    assert covered | on_other_pages == set(RULES)
