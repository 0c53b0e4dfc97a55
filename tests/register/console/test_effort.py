"""What a normal train costs a Station Master who has no mouse."""

from playwright.sync_api import expect

from tests.register.console.driver import Pair, Seat, Typist


def test_a_normal_train_costs_each_end_four_submissions_and_its_number_is_typed_once(product, visit):
    pair, ahead = Pair(visit, product, "AAA-BBB"), product.talk("BBB-CCC").take_charge()
    sender, receiver = Typist(pair.x), Typist(pair.y)
    sender.record("a12601")
    receiver.record("b")
    sender.record("a" + pair.y.pn("up"))
    receiver.record("b")
    sender.record("a")
    receiver.record("+")

    arrival = pair.y.caught_up().lane("up").locator("form[data-action=train_out]")
    expect(arrival.locator(".main")).to_contain_text("12601")
    expect(arrival.locator(":checked")).to_have_count(0)
    receiver.record("b1")
    sender.record("a")

    assert pair.talk.entries()[-2]["fields"]["proof"] == "tail_lamp"
    assert pair.talk.look()["lines"]["up"]["indication"] == "line_closed"
    assert sender.cost == (4, 15)  # the limit is 4 and 25
    assert receiver.cost == (4, 9)

    page, onward = pair.y.page, Seat(pair.y.page, ahead, "BBB")
    expect(onward.lane("up").locator("[name=train]")).to_have_value("12601")
    Typist(onward).record(onward.lane("up").get_attribute("data-lane-key").lower())
    assert [ahead.entries()[-1][name] for name in ("action", "train")] == ["enquire", "12601"]

    # Enter alone never reports a train complete.
    pair.talk.line_clear("12603")
    pair.talk.signal("AAA", "train_entering", line="up", train="12603")
    pair.y.caught_up()
    page.keyboard.type("b\n")
    expect(arrival.get_by_role("alert")).to_contain_text("this is needed")
    assert pair.talk.look()["lines"]["up"]["indication"] == "train_on_line"
