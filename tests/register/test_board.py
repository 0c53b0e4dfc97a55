import re
from datetime import timedelta

from django.db import connection
from django.test.utils import CaptureQueriesContext
from playwright.sync_api import expect

from register import clock
from register.board import diagram, graph
from register.board.routes import routes_of
from register.models import Section
from tests.support.browsing import assert_accessible
from tests.support.servers import kill

# A driven browser allows sound at once, which one at a desk does not.
BLOCKED_SOUND = "window.AudioContext = class extends AudioContext { constructor() { super(); this.suspend(); } }"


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


def test_a_named_route_goes_on_where_the_up_direction_turns_and_parallel_sections_share_a_span(tokens):
    sections = list(Section.objects.filter(pk__in=["AAA-BBB", "BBB-CCC"]))
    sections.append(Section(id="DDD-CCC", up_from_id="DDD", up_to_id="CCC", instrument="token", km=5))
    sections.append(Section(id="BBB-AAA-3RD", up_from_id="BBB", up_to_id="AAA", instrument="token", km=8))
    [route] = routes_of(sections, "Main")
    assert stations_of([route]) == ["AAA BBB CCC DDD"]
    assert route.km_posts == {"AAA-BBB": (0, 8), "BBB-AAA-3RD": (8, 0), "BBB-CCC": (8, 16), "DDD-CCC": (21, 16)}


def test_a_named_route_chooses_the_stretch_but_hides_no_danger(talk, talk_on, signed_in):
    client = signed_in("CTRL")
    assert "Branch" not in client.get("/board").text
    Section.objects.filter(pk="AAA-BBB").update(route="Main, Branch <1>")
    Section.objects.filter(pk="BBB-DDD").update(route="branch <1>")
    talk_on("BBB-CCC").signal("BBB", "emergency", line="up", bell="6")
    talk.signal("AAA", "impose_block", line="down", reason="Tamping")
    page = client.get("/board", {"route": "BRANCH <1>"}).text
    assert re.findall('data-section="(.*?)"', page) == ["AAA-BBB", "BBB-DDD"]
    assert "Branch &lt;1&gt;: Alpha Road (AAA) – Delta (DDD)" in page
    assert re.findall(r'<li class="badge (\w+)".*?>(\S+)', page) == [("bad", "BBB-CCC"), ("warn", "AAA-BBB")]
    page = client.get("/board?route=Nowhere").text
    assert "There is no route" in page and page.count("data-section=") == 7


def test_a_block_overruns_with_no_new_entry_and_follows_a_correction(talk, signed_in, monkeypatch):
    client, until = signed_in("CTRL"), clock.whole_minute(clock.now()) + timedelta(minutes=30)
    block = talk.signal("AAA", "impose_block", line="down", reason="Tamping", until=until.isoformat())
    monkeypatch.setattr(clock, "now", lambda: until)
    page = client.get("/board").text
    shown = {"X-Shown": re.search('data-version="(.*?)"', page)[1]}
    assert f"due to end at {until:%H:%M}" in page and "overrun" not in page
    assert client.get("/board", headers=shown).status_code == 204
    monkeypatch.setattr(clock, "now", lambda: until + timedelta(seconds=1))
    assert "overrun: was due to end at" in client.get("/board", headers=shown).text
    later = (until + timedelta(hours=1)).isoformat()
    talk("AAA", "correct", entry=block["seq"], field="until", value=later, reason="Extended")
    assert "overrun" not in client.get("/board").text


def test_only_what_has_changed_is_read_again(talk, signed_in):
    def queries():
        with CaptureQueriesContext(connection) as made:
            page = client.get("/board?route=AAA-BBB").text
        return page, sum("register_section" in it["sql"] or "register_entry" in it["sql"] for it in made)

    client = signed_in("CTRL")
    queries()
    assert queries()[1] <= 2  # the second only if an hour has just ended
    talk.line_clear("12601")
    page, count = queries()
    assert "12601" in page and count <= 3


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
    page.add_init_script(BLOCKED_SOUND)
    page.goto("/")
    talk.signal("AAA", "emergency", line="up", bell="6")
    page.get_by_role("button", name="The browser has blocked sound").click()
    silence = page.get_by_role("button", name="Silence the alarm")
    silence.click()
    expect(silence).to_be_hidden()
    beyond.signal("BBB", "emergency", line="up", bell="6")
    expect(silence).to_be_visible()
    expect(page.get_by_role("alert")).to_be_hidden()
    kill(product.server)
    expect(page.get_by_role("alert")).to_contain_text("out of date")
