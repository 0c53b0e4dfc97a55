from datetime import timedelta

from playwright.sync_api import expect

from register import clock
from register.board import diagram, graph
from register.board.routes import routes_of
from register.models import Section
from tests.support.browsing import assert_accessible
from tests.support.servers import kill


def stations_of(routes):
    return [" ".join(station.code for station in route.stations) for route in routes]


def test_a_route_keeps_to_its_own_kind_of_line_at_a_junction(tokens):
    assert stations_of(routes_of(Section.objects.filter(division="SOUTH"))) == [
        "BBB DDD EEE FFF GGG HHH",
        "AAA BBB CCC",
    ]


def test_a_ring_is_drawn_once_round(tokens):
    Section.objects.create(
        id="CCC-AAA", division_id="SOUTH", up_from_id="CCC", up_to_id="AAA", instrument="token", km=5
    )
    ring = Section.objects.filter(pk__in=["AAA-BBB", "BBB-CCC", "CCC-AAA"])
    assert stations_of(routes_of(ring)) == ["AAA BBB CCC AAA"]


def test_a_passenger_train_is_overdue_ten_minutes_after_its_running_time(talk):
    left = clock.now() - timedelta(hours=1)
    talk.at(left)
    talk.line_clear("12601")
    talk.signal("AAA", "train_entering", line="up", train="12601")
    section = Section.objects.get(pk="AAA-BBB")
    assert diagram.stretch(section, left + timedelta(minutes=18)).alerts == []
    assert diagram.stretch(section, left + timedelta(minutes=19)).alerts == [("bad", "12601 is overdue")]


def test_the_graph_joins_a_trains_sections_by_its_halt(talk_on):
    start, end = clock.span(clock.today() - timedelta(days=2))
    for section, left, arrived in (("AAA-BBB", 6, 12), ("BBB-CCC", 13, 18)):
        talk = talk_on(section)
        talk.at(start + timedelta(hours=left))
        talk.line_clear("12601")
        talk.signal(talk.up_from, "train_entering", line="up", train="12601")
        talk.at(start + timedelta(hours=arrived))
        talk.signal(talk.up_to, "train_out", line="up", train="12601", proof="tail_lamp")
    [route] = routes_of(Section.objects.filter(pk__in=["AAA-BBB", "BBB-CCC"]))
    drawn = graph.draw(route, start, end, clock.now())
    x = {hour: x for x, hour in drawn.hours}
    y = {code: y for y, code, _name in drawn.stations}
    assert [stroke.points.split() for stroke in drawn.strokes] == [
        [f"{x['06:00']},{y['AAA']}", f"{x['12:00']},{y['BBB']}"],
        [f"{x['12:00']},{y['BBB']}", f"{x['13:00']},{y['BBB']}", f"{x['18:00']},{y['CCC']}"],
    ]


def test_control_watches_the_division_and_is_told_when_the_board_is_stale(product, visit):
    page = visit(product, "CTRL", "/board?route=AAA-BBB")
    expect(page.locator("[data-section]")).to_have_count(7)
    talk, beyond = product.talk().take_charge(), product.talk("BBB-CCC").take_charge()
    talk.line_clear("12601")
    talk.signal("AAA", "train_entering", line="up", train="12601")
    talk.signal("AAA", "impose_block", line="down", reason="<i>Rail renewal</i>")
    beyond.go_on_paper()
    expect(page.locator("[data-section=AAA-BBB] .train_on_line")).to_have_text("Up: Train On Line12601 →")
    expect(page.locator(".alerts")).to_contain_text("AAA-BBB · Down: line block (<i>Rail renewal</i>)")
    expect(page.locator(".alerts")).to_contain_text("BBB-CCC · Block working suspended: Dial glass broken")
    expect(page.locator(".graph .running")).to_have_attribute("data-train", "12601")
    assert_accessible(page)
    page.goto("/api/v1/docs")
    expect(page.get_by_text("give_line_clear", exact=True)).to_be_visible()
    assert_accessible(page)
    page.goto("/")
    expect(page.get_by_role("alert")).to_be_hidden()
    kill(product.server)
    expect(page.get_by_role("alert")).to_contain_text("out of date")
