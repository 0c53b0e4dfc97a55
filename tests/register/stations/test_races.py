"""A station's steps against its sections', on PostgreSQL; then the same server, worked by keyboard."""

from functools import partial

from playwright.sync_api import expect

from tests.evidence.running import sql
from tests.evidence.test_races import statuses, together
from tests.support.browsing import assert_accessible
from tests.support.yard import Yard


def test_races_and_the_keyboard(new_product, visit):
    product = new_product("postgresql")
    sql(product, "INSERT INTO register_stationlog VALUES ('BBB', 'A', '1,2,3', 0, '', '{}')")
    rear, ahead = (product.serve().talk("AAA-BBB"), product.talk("BBB-CCC"))
    yard, other = Yard(product.call, "BBB"), Yard(product.call, "AAA")
    rear.take_charge(), ahead.take_charge()
    for round_number in range(2):
        one_line_has_one_train(rear, ahead, yard, str(12601 + 10 * round_number))
        line_clear_or_withdrawal(rear, yard, str(16301 + round_number))
        reliefs = [partial(it.send, "hand_over") for it in (yard, other)]
        assert statuses(together([*reliefs, partial(ahead.send, "CCC", "time_check")])) == {201: 3}
        assert statuses(together([partial(it.send, "take_charge", test="passed") for it in (other, yard)])) == {201: 2}
    assert sql(product, "SELECT deadlocks FROM pg_stat_database WHERE datname = current_database()") == [(0,)]
    by_keyboard(visit(product, "BBB", "/station"), rear, yard)
    product.tsr("verify")


def one_line_has_one_train(rear, ahead, yard, train):
    """The train leaves line 1 while six others are nominated to it and to line 2."""
    yard("nominate", train=train, running_line="1")
    rear.pass_train(train)
    ahead.line_clear(train)
    rivals = [partial(yard.send, "nominate", train=f"5{n}", running_line=str(1 + n % 2)) for n in range(6)]
    (_, left), *answers = together([partial(ahead.send, "BBB", "train_entering", line="up", train=train), *rivals])
    assert set(statuses(answers)) == {201, 409}
    winners = [(it["running_line"], it["train"]) for status, it in answers if status == 201]
    lines = yard.look()["running_lines"]
    assert sorted(winners) == [(name, it["train"]) for name, it in lines.items() if it["state"] != "clear"]
    for _, winner in winners:
        yard("withdraw_nomination", train=winner)
    ahead("CCC", "acknowledge", entry=left["seq"])
    ahead.signal("CCC", "train_out", line="up", train=train, proof="tail_lamp")


def line_clear_or_withdrawal(rear, yard, train):
    step = {"line": "up", "train": train}
    rear("AAA", "enquire", **step)
    rear("AAA", "ask_line_clear", pn=rear("BBB", "give_pn", **step)["pn"], **step)
    yard("nominate", train=train, running_line="3")
    calls = [
        partial(rear.send, "BBB", "give_line_clear", **step),
        partial(yard.send, "withdraw_nomination", train=train),
    ]
    answers = together(calls)
    assert statuses(answers) == {201: 1, 409: 1}
    if answers[0][0] == 201:
        rear.run(train)
        yard("clear_running_line", running_line="3")
    else:
        rear("AAA", "withdraw", **step)


def by_keyboard(page, rear, yard):
    page.keyboard.press("Alt+3")
    page.keyboard.type("2")
    page.keyboard.press("Tab")
    page.keyboard.type("Stabled load\n")
    expect(page.locator("[data-running-line='2']")).to_contain_text("Blocked")
    rear("AAA", "enquire", line="up", train="12627")
    page.reload()
    page.keyboard.type("2\n")
    expect(page.get_by_role("alert")).to_contain_text("Line 2 is blocked")
    expect(page.locator("[aria-invalid]")).to_be_focused()
    page.keyboard.type("1\n")
    expect(page.locator("[data-running-line='1']")).to_contain_text("12627")
    yard("block_running_line", running_line="1", reason="Wagon derailed")
    expect(page.get_by_role("alert")).to_contain_text("12627 has lost its nomination")
    assert_accessible(page)
