"""The simulator passes the current rules, and fails those that are known to be wrong."""

import ast
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.simulator import books, report, vocabulary
from tests.simulator.__main__ import main
from tests.simulator.adapter import FIRST_RELEASE, ROOT, Refusal, Register, load_rules
from tests.simulator.procedures import TOPICS
from tests.simulator.run import section_of
from tests.simulator.shrinking import shrink
from tests.simulator.survey import play_seed, survey

HERE = Path(__file__).parent

RUNAWAY = "unsafe: authority into vehicles that run away beyond the station"
CLASS_A = "unsafe: Line Clear at a class A station with no clear line"

# Each fault of the first release: the topics that bring it out, and the instrument if it needs a certain one.
KNOWN_FAULTS = {
    "unsafe: authority into an obstruction": ("obstructions", None),
    "unsafe: authority into runaway vehicles": ("runaways obstructions", None),
    "unsafe: authority into an accident": ("accidents", None),
    "unsafe: authority into a line block": ("line_blocks", None),
    "unsafe: authority into a line held by Stop and Examine": ("examinations", "double_line"),
    "unsafe: authority into a portion left behind": ("divided_trains signals_in_error interruptions", None),
    "unsafe: Stop and Examine lifted by its sender": ("examinations", None),
    "unsafe: a danger lifted by one end alone": ("paper_neighbours obstructions", None),
    "unsafe: a divided train cleared on a tail lamp": ("divided_trains", None),
    "unsafe: a disconnected instrument is certified": ("failures disconnections", None),
    "unsafe: authority into a token that is not accounted for": ("gaps", "token"),
    "unsafe: a gap that forgets a train": ("gaps interruptions", "double_line"),
    "unsafe: a line freed while the shunt key is out": ("shunts signals_in_error", "double_line"),
    "unsafe: a shunt in the face of a returning engine": ("interruptions station_shunts", "tokenless_handle"),
    "unsafe: a train starts without a ticket past a failed Last Stop Signal": ("signal_failures", None),
    "unsafe: an issued authority is altered": ("failures alterations", None),
    "unsafe: arrival proved by a failed axle counter": ("failures", "axle_counter_panel"),
    "unsafe: resumption without S&T after a fault": ("failures", "token"),
    "unsafe: resumption without S&T after a lost key": ("failures", "tokenless_handle"),
    "unsafe: single line working begun unheard, against the traffic": (
        "interruptions single_line_working",
        "double_line",
    ),
    "unsafe: two authorities for one train": ("failures", "token"),
    "unsafe: working by a dial that a backed train has upset": ("breakdowns", "double_line"),
    "unsafe: working by an instrument that is with S&T": ("maintenance", None),
    "no true entry: Line Clear beats that were not clear": ("indistinct_beats", None),
    "no true entry: a cancellation that is declined": ("second_thoughts", None),
    "no true entry: a cancellation that is taken back": ("second_thoughts", None),
    "no true entry: a gap with a ticket from the paper book": ("gaps failures", None),
    "no true entry: a mistyped train number": ("mistyped_numbers", None),
    "no true entry: a single line's block back, asked by the end that shunts": ("shunts", "token"),
    "no true entry: an obstruction of both lines": ("wide_obstructions", "double_line"),
    "no true entry: one dial's resumption": ("push_backs", "double_line"),
    "no true entry: taking charge of an instrument that cannot be tested": ("hand_overs", None),
    "no true entry: the paper book's Private Numbers after a gap": ("gaps failures", None),
    "no true entry: a shunt behind a departing train": ("shunts_behind_trains", "double_line"),
    "dead end: an arrival cannot be recorded": ("trolleys", None),
    "dead end: a second relief engine cannot be sent": ("derailments", None),
    "dead end: an arrival with the wrong token": ("wrong_tokens", "token"),
}


@pytest.fixture(scope="module")
def first_release():
    return load_rules(FIRST_RELEASE)


def first_run_with(kind, rules, topics, instrument=None):
    seeds = (seed for seed in range(3000) if instrument in (None, section_of(seed)[0]))
    played = (play_seed(rules, seed, topics.split()) for seed in seeds)
    found = next(((run, finding) for run, finding in played if finding and finding.kind == kind), None)
    assert found, f"no run found {kind}"
    return found


def test_the_current_rules_have_no_finding():
    rules = load_rules()
    found = survey(rules, range(120))
    assert not found.seeds, "\n".join(report.findings(rules, found, TOPICS))


@pytest.mark.parametrize(
    ("action", "code", "topics", "kind"),
    [
        ("ask_unit", "returns_if_opposed", "line_blocks units", "unsafe: authority into another train"),
        ("lift_block", "every_unit_out line_free", "line_blocks units", "unsafe: a block lifted on a unit"),
        ("ask_following_trolley", "train_runs_ahead", "following_trolleys", "unsafe: a trolley follows nothing"),
        ("give_line_clear", "gates_closed", "gates", "unsafe: authority towards an open gate"),
        ("train_entering", "has_caution_order", "cautions", "unsafe: a train starts unwarned"),
        ("give_line_clear", "no_runaway_approaching", "stations", RUNAWAY),
        ("permit_unit", "no_runaway_approaching", "stations line_blocks units", RUNAWAY),
        ("give_line_clear", "reception_line_nominated", "stations", CLASS_A),
        ("nominate", "line_not_blocked", "stations", "unsafe: a train received on an occupied line"),
        ("nominate", "line_not_occupied", "stations", "unsafe: a train received on an occupied line"),
        ("nominate", "line_not_nominated", "stations", "unsafe: one running line kept for two trains"),
        ("pass_defective_signal", "line_ready", "stations", "unsafe: a signal passed with no line set"),
        ("warn_of_defective_signal", "line_ready_ahead", "stations", "unsafe: a signal passed with no line set"),
    ],
)
def test_it_finds_a_guard_that_is_taken_off_todays_rules(monkeypatch, action, code, topics, kind):
    rules = load_rules()
    guards = rules.engine.GUARDS if action in rules.RULES else rules.station.engine.GUARDS
    monkeypatch.setitem(guards, action, tuple(it for it in guards[action] if it.code not in code.split()))
    first_run_with(kind, rules, topics)


@pytest.mark.parametrize("kind", KNOWN_FAULTS)
def test_it_finds_the_first_releases_fault(first_release, kind):
    first_run_with(kind, first_release, *KNOWN_FAULTS[kind])


def test_it_finds_nothing_where_the_first_release_is_sound(first_release):
    found = survey(first_release, range(24), ["late_entries", "lost_tokens", "station_shunts"])
    assert not found.seeds
    assert found.counts["accepted", "train_out"] > 2 * found.runs


def test_it_finds_a_guard_that_is_taken_out_of_another_checkout(tmp_path):
    shutil.unpack_archive(FIRST_RELEASE, tmp_path)
    table = tmp_path / "interlock/rules/line_clear.py"
    table.write_text(table.read_text().replace("guards.line_free,", ""))
    first_run_with("unsafe: authority into another train", load_rules(tmp_path), "")


def test_a_finding_is_shortened_to_what_matters(first_release):
    kind = "unsafe: working by an instrument that is with S&T"
    run, finding = shrink(*first_run_with(kind, first_release, "maintenance"))
    assert finding.kind == kind
    actions = sorted(statement.action for statement, *_ in run.dialogue[2:])
    assert actions == ["ask_line_clear", "enquire", "give_line_clear", "give_pn", "occurrence"]


def test_the_same_seeds_print_the_same_in_any_process():
    def printed(hash_seed):
        words = [sys.executable, "-m", "tests.simulator", "--seeds=8", "--whole", f"--rules-from={FIRST_RELEASE}"]
        environment = {**os.environ, "PYTHONHASHSEED": hash_seed}
        return subprocess.run(words, cwd=ROOT, env=environment, capture_output=True, text=True).stdout

    first = printed("1")
    assert "8 runs" in first
    assert printed("2") == first


def test_the_command_fails_on_a_finding_and_names_its_seed(capsys):
    words = ["--seed", "40", "--seeds", "4", "--rules-from", str(FIRST_RELEASE), "--only"]
    assert main([*words, "late_entries"]) == 0
    assert main([*words, "mistyped_numbers"]) == 1
    assert "  seed 4" in capsys.readouterr().out


def test_an_unknown_revision_is_an_error():
    with pytest.raises(LookupError, match="neither a checkout nor a revision"):
        load_rules("no-such-revision")


def test_other_rules_leave_the_current_ones_in_place():
    current = load_rules()
    assert load_rules(FIRST_RELEASE).decide is not current.decide
    assert load_rules() is current


def test_what_the_rules_do_not_know_is_refused(first_release):
    register = Register(first_release, "double_line", "standard")
    for action, fields in [("lss_restored", {}), ("take_charge", {"test": "passed", "colour": "red"})]:
        assert isinstance(register.send("X", "station_master", action, "", fields, staff="SM X", at=0), Refusal)


def test_a_slip_in_the_simulator_is_not_taken_for_a_refusal():
    with pytest.raises(KeyError):
        vocabulary.request("enquire", {"trian": "12001"})


def test_a_dozen_seeds_cover_every_instrument_under_both_books():
    assert {section_of(seed) for seed in range(12)} == {(i, b) for i in books.INSTRUMENTS for b in books.RULE_BOOKS}


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (it.name for it in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module


def test_only_the_adapter_reaches_the_interlock():
    def reaches_out(module):
        standard = module.partition(".")[0] in {*sys.stdlib_module_names, "pytest"} - {"importlib"}
        return not standard and not module.startswith("tests.simulator")

    assert [it.name for it in HERE.rglob("*.py") if any(map(reaches_out, imports_of(it)))] == ["adapter.py"]
