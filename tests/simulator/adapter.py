"""The register as a black box, shaped like its public API. Nothing else in the simulator imports the interlock."""

import importlib
import io
import subprocess
import sys
import tempfile
import zipfile
from importlib.machinery import PathFinder
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
FIRST_RELEASE = ROOT / "tests/releases/stored/rules-0.1.0.zip"  # `git archive ef3120e interlock`
MALFORMED = "malformed"
_OF_STATIONS = "interlock.station.events"


class Entry(NamedTuple):
    seq: int
    pn: str
    forms: tuple[str, ...]


class Refusal(NamedTuple):
    code: str
    message: str
    rule: str


class LineView(NamedTuple):
    indication: str
    working: str


class RunningLineView(NamedTuple):
    obstructed: bool
    trains: tuple[str, ...]
    nominated_for: str


class YardView(NamedTuple):
    lines: dict[str, RunningLineView]
    unplaced: tuple[str, ...]
    forms: dict[int, bool]  # those that are out, each with whether it is barred
    outstanding: list[str]  # what a handover lists


def load_rules(source=None):
    """This checkout's rules, or those of another folder, a zip file or a git revision."""
    if source is None:
        importlib.import_module(_OF_STATIONS)
        return importlib.import_module("interlock")
    if (Path(source) / "interlock").is_dir() or zipfile.is_zipfile(source):
        return _import_apart(source)
    archive = subprocess.run(["git", "archive", "--format=zip", source, "interlock"], cwd=ROOT, capture_output=True)
    if archive.returncode:
        raise LookupError(f"{source} is neither a checkout nor a revision: {archive.stderr.decode().strip()}")
    with tempfile.TemporaryDirectory() as folder:
        zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(folder)
        return _import_apart(folder)


def _import_apart(folder):
    """Leaves `sys.modules` as it was, so that other tests in this process keep the current rules."""
    current = _unload()
    sys.path.insert(0, str(folder))
    try:
        importlib.import_module("interlock.codec")  # the package does not import it, and later it is out of reach
        rules = importlib.import_module("interlock")
        if PathFinder.find_spec("station", rules.__path__):  # an editable install would supply today's
            importlib.import_module(_OF_STATIONS)
        return rules
    finally:
        sys.path.remove(str(folder))
        _unload()
        sys.modules.update(current)


def _unload():
    return {name: sys.modules.pop(name) for name in list(sys.modules) if name.partition(".")[0] == "interlock"}


class Register:
    """One section's log. It numbers the entries and draws the PNs, as the server does around the rules."""

    def __init__(self, rules, instrument, rule_book):
        self._rules = rules
        self._layout = rules.Layout.of("X", "Y", instrument, rule_book)
        self._state = rules.State.new(self._layout)
        self._decisions = []
        self._disconnected = ()
        self._gates = {}
        self.station = None  # Y's own log, once its running lines are imported
        self.history = []  # each accepted step, and the stored state after it

    def send(self, station, role, action, line, fields, *, staff, at, heard=False):
        """`heard` marks what the other end's SM records for a station that keeps a paper book."""
        if complaint := self._malformed(action, line, fields):
            return Refusal(MALFORMED, complaint, "")
        step = self._step(station, role, action, line, dict(fields), staff, at, heard)
        answer = self._rules.decide(self._layout, self._state, step)
        if isinstance(answer, self._rules.Refusal):
            return Refusal(answer.code, answer.message(), answer.rule)
        before, self._state = self._state, self._rules.apply(self._layout, self._state, answer.step)
        if self.station:
            self.station.follow(answer, before, self._state)
        self._decisions.append(answer)
        self.history.append((answer.step, self._state))
        return Entry(step.seq, answer.step.pn if answer.gives_pn else "", answer.forms)

    def note_disconnection(self, station):
        """What the S&T failure register tells the rules. None ends it."""
        if hasattr(self._rules, "hazards"):
            hazards = self._rules.hazards
            self._disconnected = (hazards.Hazard(0, hazards.DISCONNECTED, station),) if station else ()

    def import_gates(self, stations):
        """`stations` has the telephone of each gate, by its name. Gives False under rules that know no gates."""
        if "gates" in self._rules.Step._fields:
            self._gates = {"gates": tuple(self._rules.state.Gate(*pair) for pair in stations.items())}
        return bool(self._gates)

    def import_running_lines(self, names, class_a):
        """Gives False under rules that have no station's log."""
        if hasattr(self._rules, "station"):
            self.station = Station(self._rules, self, names, class_a)
        return bool(self.station)

    def _surroundings(self):
        return {**self._gates, "stations": (self.station.known_to_sections(),)} if self.station else self._gates

    def dangers(self, line):
        """The entries that the section shows as holding a line, or None under rules that have no such list."""
        if hasattr(self._rules, "hazards"):
            return {it.entry for it in self._rules.hazards.standing(self._state, line)}
        return None

    def line(self, name):
        return LineView(self._state.line(name).indication, self._state.working(name))

    def awaited(self):
        """The entries that wait for the other end."""
        return [signal.entry for signal in self._state.awaited]

    def available(self, station, action, line, train, *, staff, at, heard=False):
        """The fields that the console asks for if it offers this step, and None if it does not."""
        who = self._rules.Step("", station, staff, len(self._decisions) + 1, at=at, recorded_at=at, heard=heard)
        offers = self._rules.available(self._layout, self._state, who._replace(**self._surroundings()), (action,))
        return next((it.needs for it in offers if (it.line, it.given.get("train")) == (line, train)), None)

    def _step(self, station, role, action, line, fields, staff, at, heard):
        seq = len(self._decisions) + 1
        drawn = str(10 + seq * 7 % 90), str(10 + (seq * 7 + 1) % 90)
        pn = fields.pop("pn", "")
        known = {"at": at, "recorded_at": at, "heard": heard, "role": role, "drawn": drawn, **self._surroundings()}
        if self._disconnected:
            known["elsewhere"] = self._disconnected
        if action == "correct":
            known["target"] = self._target(fields["entry"])
        if action == "signal_in_error" and "line_clears" in self._rules.Step._fields:
            giving = (it for it in self._decisions if it.step.action in ("give_line_clear", "reply_on_paper"))
            known["line_clears"] = tuple({it.run: it.step.seq for it in giving}.items())
        return self._rules.Step(action, station, staff, seq, line, fields, pn, **known)

    def _target(self, seq):
        it = self._decisions[seq - 1]
        parts = it.step.action, it.step.station, it.step.role, it.line, it.train, it.run, it.step.staff
        return self._rules.Target(*parts[: len(self._rules.Target._fields)])

    def _malformed(self, action, line, fields):
        """What the API would answer with a 400, which covers all that older rules have never heard of."""
        rule = self._rules.RULES.get(action)
        if rule is None:
            return f"There is no action {action}."
        if not rule.line_optional and bool(line) != rule.on_a_line:
            return f"{action} takes no line." if line else f"{action} needs a line."
        for name, value in fields.items():
            if name not in rule.required and name not in rule.optional:
                return f"{action} takes no {name}."
            field = self._rules.fields.FIELDS[name]
            if field.kind == "choice" and value not in field.choices:
                return f"{name} cannot be {value}."
        return next((f"{action} needs {name}." for name in rule.required if name not in fields), None)


_AT_A_STATION = ("train_entering", "train_out", "push_back", "portion_arrived")


class Station:
    """The log of Y, and the section beyond it. X has no running lines, so its forms are decided and not kept."""

    FIRST_SEQ = 501  # so that a dialogue's two logs share no number

    def __init__(self, rules, section, lines, class_a):
        self._rules, self._section, self._lines, self._class_a = rules, section, lines, class_a
        self._yard, self._seq = rules.station.Yard(), self.FIRST_SEQ
        self._beyond = Register(rules, "tokenless_handle", "standard")  # whose X is the station after Y
        for end in "XY":
            self._tell_beyond(end, "take_charge", test="passed")

    def send(self, station, action, fields, *, staff, at):
        state, own = self._section._state, station == "Y"
        coming = self._rules.surroundings.on_the_way(station, state, ("train_out", "push_back"))
        known = {
            "station": station,
            "in_charge": state.ends[own].in_charge == staff,
            "has_lines": own,
            "class_a": own and self._class_a,
            "with_line_clear": tuple(it.train for it in coming if it.holds_line),
            "ahead": None if own else self._yard,
        }
        yard = self._yard if own else self._rules.station.Yard()
        step = self._rules.station.Step(action, self._seq, fields, at, **known)
        answer = self._rules.station.decide(yard, step)
        if isinstance(answer, self._rules.Refusal):
            return Refusal(answer.code, answer.message(), answer.rule)
        if self._rules.station.RULES[action].changes_charge:
            in_section = self._section.send(station, "station_master", action, "", fields, staff=staff, at=at)
            if isinstance(in_section, Refusal):
                return in_section
        self._seq += 1
        if own:
            self._yard = self._rules.station.apply(yard, step)
        return Entry(step.seq, "", tuple(filter(None, [answer.form])))

    def follow(self, decision, before, after):
        step = decision.step
        move = next((it for line in before.lines for it in line.moves if it.run == decision.run), None)
        if not move or self._station_concerned(step, move, before) != "Y":
            return
        if event := self._rules.station.events.event_of(step.action, move, decision.facts, after):
            self._copy(event[0].action, event[1])

    def _station_concerned(self, step, move, before):
        signal = next((it for it in before.awaited if it.entry == step.fields.get("entry")), None)
        if step.action == "signal_in_error":
            return signal and signal.action in _AT_A_STATION and signal.station
        return step.station if step.action in _AT_A_STATION else "XY"[move.origin == "X"]

    def _copy(self, action, fields):
        self._yard = self._rules.station.apply(self._yard, self._rules.station.Step(action, 0, fields))

    def send_onward(self, train):
        self._copy("train_left", {"train": train})

    def note_runaway(self, standing):
        """The signal is sent from beyond, and holds until its removal is acknowledged."""
        if standing:
            self._tell_beyond("X", "emergency", "single", bell="6-5")
            return
        self._tell_beyond("Y", "acknowledge", entry=self._beyond.awaited()[0])
        self._tell_beyond("Y", "acknowledge", entry=self._tell_beyond("X", "obstruction_removed", "single").seq)

    def _tell_beyond(self, end, action, line="", **fields):
        entry = self._beyond.send(end, "station_master", action, line, fields, staff=end, at=0)
        assert isinstance(entry, Entry), entry
        return entry

    def known_to_sections(self):
        runaways = self._rules.surroundings.runaways_towards("Y", [("Y-Z", self._beyond._state)])
        return self._rules.surroundings.AtStation("Y", runaways, self._class_a, self._yard.received)

    def view(self):
        yard = self._yard
        lines = {name: yard.line(name) for name in self._lines}
        return YardView(
            {name: RunningLineView(it.is_obstructed, it.trains, it.expected) for name, it in lines.items()},
            yard.unplaced,
            {it.entry: it.barred for it in yard.papers},
            [it["detail"] for it in self._rules.station.duty.outstanding(yard)],
        )
