from datetime import timedelta

import pytest
from django.core.management import CommandError, call_command

from failures.maintenance import due
from failures.models import Failure
from forms.models import Form
from office.models import Flag
from office.report import issuing
from register import clock
from register.models import Entry, Job, Section, Staff, StationEntry, StationLog
from tests.support.product import Product
from tsr.demo import division, history, large_history, running_lines, telephone, upkeep, visitors
from tsr.demo.days import Days
from tsr.demo.desk import write
from tsr.demo.large_division import Network
from tsr.demo.neighbour import Neighbours


def test_the_history_is_live_entries_with_a_closed_and_an_open_failure(db):
    division.create()
    history.generate(days=1)
    assert Entry.objects.filter(action="train_out").count() > 100
    assert not Entry.objects.filter(late=True).exists()
    assert Entry.objects.latest("at").at <= clock.now()
    assert {it.section_id for it in Entry.objects.filter(action="resume")} == {"RMP-SNG", "SNG-MDJ"}
    states = {section.id: section.state for section in Section.objects.all()}
    assert [name for name, state in states.items() if state.failure] == ["KSP-NDG", "RMP-SNG-3RD"]
    assert [it.section_id for it in Failure.objects.open().filter(gear_fault=True)] == ["KSP-NDG"]
    assert due.count_overdue(Staff.objects.get(staff_id="SE")) == 1
    moves = [move for state in states.values() for line in state.lines for move in line.moves]
    assert [(it.purpose, it.stage) for it in moves] == [("unit", "entered")] * 3
    assert [name for name, state in states.items() if state.cautions] == ["MDJ-KSP"]
    assert {"T/409", "T/462", "T/465", "T/1708"} <= set(Form.objects.values_list("type", flat=True))
    assert Entry.objects.filter(section="RMP-SNG-3RD", action="train_out").exists()
    assert Entry.objects.filter(action="gate_closed").exists()
    assert StationEntry.objects.filter(action="train_arrived").exists()
    assert {end.in_charge[-4:] for state in states.values() for end in state.ends} == {"-SIM"}
    assert not Job.objects.filter(kind__startswith="forms.print").exists()


def test_a_cut_of_the_large_demo_has_every_kind_of_incident_and_verifies(db, monkeypatch):
    """Its trains are left out, but for a few on one branch."""
    monkeypatch.setattr(large_history, "TRAINS_LATELY", 0)
    monkeypatch.setattr(upkeep, "maintain", lambda engineer: None)
    monkeypatch.setattr(history, "SHIFT", timedelta(days=3))
    network = Network()
    assert len(network.sections) == 100
    assert len(set(network.stations.values())) == len(network.stations)
    network.create()
    large_history.Month(network, Days(1), trains_a_day=0).play(lambda day: None)
    issuing.catch_up()
    kinds = {"danger", "out_of_order", "abnormal_working", "burst_block", "overdue", "unanswered", "failure"}
    assert kinds | {"late", "correction", "refused"} <= set(Flag.objects.values_list("kind", flat=True))
    call_command("verify", "--processes", "1")


class Practice:
    """A visitor at the junction, with a clock that jumps."""

    def __init__(self, monkeypatch):
        division.create()
        running_lines.create()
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
    practice.wait(6)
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


def test_the_gateman_and_the_neighbour_each_close_their_gate(practice):
    step = {"line": "single", "train": "56701"}
    practice.do("MDJ-GPL", "take_charge", test="passed")
    practice.do("MDJ-GPL", "enquire", **step)
    line_clear_pn = practice.heard_pn("MDJ-GPL")
    practice.do("MDJ-GPL", "advise_gate", gate="2", **step)
    [_, gateman] = telephone.said_to(Section.objects.get(pk="MDJ-GPL"), "MDJ")
    assert gateman.startswith("Gate 2: “Closed for 56701.")
    practice.do("MDJ-GPL", "gate_closed", gate="2", pn=gateman[-4:-2], **step)
    practice.do("MDJ-GPL", "ask_line_clear", pn=line_clear_pn, **step)
    assert practice.line("MDJ-GPL", "single").indication == "line_clear"

    step = {"line": "up", "train": "12601"}
    practice.do("MDJ-KSP", "take_charge", test="passed")
    practice.do("MDJ-KSP", "enquire", **step)
    practice.do("MDJ-KSP", "ask_line_clear", **step, pn=practice.heard_pn("MDJ-KSP"))
    practice.wait(6)
    assert practice.line("MDJ-KSP", "up").indication == "line_clear"
    assert Entry.objects.filter(action="gate_closed", station="KSP", train="12601").exists()
    assert "12601" in StationLog.objects.get(pk="KSP").yard.received


def test_the_neighbour_gives_its_train_a_caution_order(practice):
    practice.do("SNG-MDJ", "take_charge", test="passed")
    practice.do("SNG-MDJ", "impose_caution", km="12/4", speed=20, reason="Soft bank", each_train=True)
    step = {"line": "up", "train": practice.line("SNG-MDJ", "up").moves[0].train}
    practice.do("SNG-MDJ", "give_pn", **step)
    practice.do("SNG-MDJ", "give_line_clear", **step)
    practice.wait(4)
    assert practice.line("SNG-MDJ", "up").indication == "train_on_line"
    assert Form.objects.get(type="T/409").train == step["train"]


def test_the_neighbour_permits_a_unit_receives_it_and_ends_a_block_that_the_visitor_has_left(practice):
    step = {"line": "up", "train": "CSM 952"}
    practice.do("MDJ-KSP", "take_charge", test="passed")
    practice.do("MDJ-KSP", "impose_block", line="up", reason="Tamping")
    practice.do("MDJ-KSP", "ask_unit", unit="track_machine", clear_to="KSP", **step)
    practice.do("MDJ-KSP", "issue_unit_authority", pn=practice.heard_pn("MDJ-KSP"), loco_pilot="Operator", **step)
    practice.do("MDJ-KSP", "train_entering", **step)
    practice.wait(5, seconds=10)
    practice.do("MDJ-KSP", "acknowledge", entry=Entry.objects.get(action="train_out", train="CSM 952").seq)
    line = practice.line("MDJ-KSP", "up")
    assert (line.moves, line.blocked, line.suspended) == ((), "Tamping", True)
    for _ in range(14):
        practice.now += timedelta(seconds=160)
        practice.neighbours.take_turn()
    line = practice.line("MDJ-KSP", "up")
    assert (line.blocked, line.suspended) == ("", False)


def test_the_neighbour_frees_the_line_of_a_train_that_is_not_coming(practice):
    staff = practice.neighbours.staff["KSP"]
    for train in ("1", "2", "3"):
        running_lines.nominate(staff, "KSP", train)
    running_lines.tidy(staff, "KSP", expected={"2"})
    assert StationLog.objects.get(pk="KSP").yard.received == ("2",)


@pytest.mark.parametrize("options", [["--trains", "20"], ["--large", "--trains", "500"]])
def test_the_number_of_trains_is_checked_before_anything_is_made(settings, options):
    settings.DEMO = True
    with pytest.raises(CommandError, match="--trains goes with --large, and takes a number from 2 to 96"):
        call_command("demo", *options)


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
