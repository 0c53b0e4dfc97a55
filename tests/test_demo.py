from datetime import timedelta

import pytest

from failures.maintenance import due
from failures.models import Failure
from register import clock
from register.models import Entry, Section, Staff
from tests.support.product import Product
from tsr.demo import division, history, telephone, visitors
from tsr.demo.desk import write
from tsr.demo.neighbour import Neighbours


def test_the_history_is_live_entries_with_a_closed_and_an_open_failure(db):
    division.create()
    history.generate(days=1)
    assert Entry.objects.filter(action="train_out").count() > 100
    assert not Entry.objects.filter(late=True).exists()
    assert Entry.objects.latest("at").at <= clock.now()
    assert [it.section_id for it in Entry.objects.filter(action="resume")] == ["SNG-MDJ"]
    assert [section.id for section in Section.objects.all() if section.state.failure] == ["KSP-NDG"]
    assert sorted(Failure.objects.values_list("stage", flat=True)) == ["closed", "closed", "closed", "reported"]
    assert due.count_overdue(Staff.objects.get(staff_id="SE")) == 1
    assert not any(line.moves for section in Section.objects.all() for line in section.state.lines)


class Practice:
    """A visitor at the junction, with a clock that jumps."""

    def __init__(self, monkeypatch):
        division.create()
        self.now = clock.now() - timedelta(days=1)
        monkeypatch.setattr(clock, "now", lambda: self.now)
        monkeypatch.setattr(visitors, "_last_seen", {})
        self.neighbours, self.visitor = Neighbours(), Staff.objects.get(staff_id="MDJ")

    def wait(self, turns=2, seconds=2):
        for _ in range(turns):
            self.now += timedelta(seconds=seconds)
            visitors.seen(self.visitor)
            self.neighbours.take_turn()

    def do(self, section, action, **fields):
        entry = write(self.visitor, section, "MDJ", action, **fields)
        self.wait()
        return entry

    def heard_pn(self, section):
        [words] = telephone.said_to(Section.objects.get(pk=section), "MDJ")
        return words[-4:-2]

    def line(self, section, name):
        return Section.objects.get(pk=section).state.line(name)


@pytest.fixture
def practice(db, monkeypatch):
    practice = Practice(monkeypatch)
    practice.wait(4)
    return practice


def test_the_neighbour_takes_a_train_and_sends_it_on(practice):
    step = {"line": "up", "train": "12601"}
    practice.do("MDJ-KSP", "take_charge", test="passed")
    practice.do("MDJ-KSP", "enquire", **step)
    practice.do("MDJ-KSP", "ask_line_clear", **step, pn=practice.heard_pn("MDJ-KSP"))
    practice.do("MDJ-KSP", "train_entering", **step)
    practice.wait(10, seconds=10)
    assert Entry.objects.filter(section="MDJ-KSP", action="train_out", train="12601").exists()
    assert [move.train for move in practice.line("KSP-NDG", "up").moves] == ["12601"]


def test_the_neighbour_sends_a_train_on_a_ticket(practice):
    practice.do("SNG-MDJ", "take_charge", test="passed")
    assert practice.line("SNG-MDJ", "up").moves
    practice.do("SNG-MDJ", "suspend", cause="contact")
    practice.do("SNG-MDJ", "adopt_means", means="block_phone")
    practice.wait(2, seconds=200)
    [move] = practice.line("SNG-MDJ", "up").moves
    practice.do("SNG-MDJ", "reply_on_paper", line="up", train=move.train)
    practice.wait()
    holder = practice.line("SNG-MDJ", "up").holder
    assert (holder.stage, holder.authority) == ("entered", "T/C 1425")


def test_the_neighbour_takes_a_station_back_when_its_visitor_has_gone(practice):
    practice.do("SNG-MDJ", "take_charge", test="passed")
    practice.now += timedelta(minutes=5)
    practice.neighbours.take_turn()
    assert Section.objects.get(pk="SNG-MDJ").state.ends[1].in_charge == "MDJ-SIM"


def test_the_demo_refuses_a_real_folder(new_product):
    real = new_product()
    before = {path: path.read_bytes() for path in real.data.iterdir() if path.is_file()}
    done = real.tsr("demo", "--fresh", check=False)
    assert done.returncode == 1
    assert "not a demo" in done.stderr
    assert {path: path.read_bytes() for path in real.data.iterdir() if path.is_file()} == before


def test_the_demo_refuses_a_named_database(tmp_path):
    done = Product(tmp_path, DATABASE_URL=f"sqlite:///{tmp_path}/real.sqlite3").tsr("demo", check=False)
    assert done.returncode == 1
    assert "DATABASE_URL" in done.stderr
    assert not list(tmp_path.iterdir())


def test_a_real_installation_offers_no_demo_sign_in(signed_in, client):
    assert "DEMO" not in client.get("/sign-in").text
    assert signed_in("AAA").get("/demo/telephone").status_code == 404
