"""What is really on the ground, and how much of it the Station Masters have reported."""

from dataclasses import dataclass, field
from hashlib import blake2s

ENDS = ("X", "Y")

# Where a train is.
WAITING, INSIDE, ARRIVED = "waiting", "inside", "arrived"

# What a hazard bars: every train, working by the instrument, starting on the signal, or running up to one station.
LINE, INSTRUMENT, SIGNAL, APPROACH = "line", "instrument", "signal", "approach"


def other(station):
    return "Y" if station == "X" else "X"


@dataclass(eq=False)
class Train:
    tag: int
    number: str
    line: str
    origin: str
    job: str = "train"  # or shunt, trolley, material, relief, stray, following, opening, returning, unit, trailing
    name: str = ""  # its number as the register has it, which may be mistyped
    asker: str = ""
    particulars: dict = field(default_factory=dict)  # what its enquiry says besides the number
    first_entry: int = 0
    pn: str | None = None
    line_clear: str = ""  # how it was obtained: instrument or message
    line_clear_entry: int = 0
    to_be_given_again: bool = False
    cancelling: str = ""  # asked, agreed or sent
    papers: dict = field(default_factory=dict)  # the ticket, order, authority or key in the cab, each with its entry
    wrongly_named: set = field(default_factory=set)  # the entries of papers that bear a number since corrected
    token: str | None = None  # the one in the cab
    token_recorded: str | None = None
    place: str = WAITING
    left_at: int = 0
    bound_for: str = ""
    entry_told: bool = False
    known: bool = True  # False while the register has been given no reason to think that it holds the line
    news: set = field(
        default_factory=set
    )  # "warning", "failure" and "new number", if reported since it was offered or left
    engines_needed: int = 0
    was_divided: bool = False
    portion_out: bool = False
    portion_told: bool = False
    follows: "Train | None" = None  # the departing train that a shunt is allowed behind
    gates_advised: set = field(default_factory=set)
    gates_shut: set = field(default_factory=set)  # for this train, on the gateman's own word
    signalled_with_gates: bool = False
    arrival_told: bool = False
    warned_of: set = field(default_factory=set)  # the entries of the cautions on the order in its cab

    def __post_init__(self):
        self.name = self.name or self.number
        self.asker = self.asker or self.origin
        self.bound_for = self.bound_for or (self.origin if self.job == "shunt" else other(self.origin))

    @property
    def on_the_line(self):
        return self.place == INSIDE or self.portion_out

    @property
    def may_come(self):
        """It has yet to leave, and holds something on which a Loco Pilot would."""
        return self.place == WAITING and bool(self.line_clear or self.papers or self.token)

    def is_over_at(self, station):
        return not self.on_the_line and self.bound_for == station and "key" not in self.papers


@dataclass(eq=False)
class Hazard:
    tag: int
    kind: str  # in a few words, by which findings are grouped
    bars: str
    lines: tuple
    station: str  # where it was noticed
    report: tuple = ()  # the action, line and fields that tell of it
    cause: str = ""
    train: Train | None = None
    admits_work_trains: bool = False
    rolling: bool = False
    needs_engineer: bool = False
    present: bool = True
    entry: int = 0  # the report's, once it is made
    reported_at: int = 0
    sent_from_paper_end: bool = False
    lifted: set = field(default_factory=set)  # the lines on which it is recorded as over

    def is_over_at(self, station):
        return not self.present

    def holds_in_the_book(self, line):
        return self.bars == LINE and line in self.lines and line not in self.lifted


@dataclass(eq=False)
class Caution:
    """A bad place, a failed gate or a trolley that every Loco Pilot on these lines must be told of."""

    tag: int
    entry: int
    lines: tuple
    ending: tuple  # the action and fields that say it is over
    station: str
    gate: str = ""
    present: bool = True


@dataclass
class Opening:
    """An engine's round trip to open communication, and the train that waits for it (SR 6.02.4)."""

    engine: Train
    waiting: str
    stage: str = "out"  # then across, returning and back
    pn: str | None = None


@dataclass(eq=False)
class Rake:
    """Vehicles that stand at Y: a train that has come in, or a stabled load."""

    tag: int
    name: str
    line: str  # or "", in a siding
    train: Train | None = None
    line_told: bool = False


@dataclass
class Yard:
    """The running lines of Y."""

    lines: tuple
    class_a: bool
    rakes: list = field(default_factory=list)
    received: list = field(default_factory=list)  # every train that has come in
    forms: dict = field(default_factory=dict)  # by entry: the train, its line, and the rakes that the form allows for
    runaway: bool = False  # in the section beyond, and reported

    def on(self, line):
        return [it for it in self.rakes if it.line == line]


class World:
    def __init__(self, instrument, rule_book):
        self.instrument, self.rule_book = instrument, rule_book
        self.is_double = instrument == "double_line"
        self.lines = ("up", "down") if self.is_double else ("single",)
        self.now = 1_000_000
        self.trains, self.hazards = [], []
        self.signals = {}  # by entry, each statement that the other end was asked to acknowledge
        self.on_duty = dict.fromkeys(ENDS)
        self.shifts = dict.fromkeys(ENDS, 0)
        self.paper_end = None
        self.gates = {}  # the station that has each one's telephone
        self.own_book_until = dict.fromkeys(ENDS, -1)  # the last train whose gates a station kept in its paper book
        self.cautions = []
        self.yard = None
        self.means = None
        self.pns = []  # of the trains given Line Clear, oldest first
        self.book_pns = []  # those of them that only the paper book has
        self.cut_off = False
        self.single_line = None
        self.opening = None
        self.disconnected = False  # the instrument, under a T/351
        self.whole_instrument_suspended = False
        self.last_action = ""
        self.tag = self.dice = 0  # the present turn's: they stay with it when a run is shortened

    def pick(self, *options):
        """A choice that depends on this turn alone."""
        return options[blake2s(f"{self.dice}{options}".encode()).digest()[0] % len(options)]

    def new_number(self, prefix=""):
        return f"{prefix}{self.tag}" if prefix else str(12000 + self.tag)

    def senders(self, line):
        """The ends from which trains may run on a line just now."""
        if line in ("single", self.single_line):
            return ENDS
        return ("X",) if line == "up" else ("Y",)

    def trains_on(self, line):
        return [train for train in self.trains if train.line == line]

    def trains_at(self, place):
        return [train for train in self.trains if train.place == place]

    def standing(self, line, bars):
        """The hazards that have been reported and are not over."""
        return [it for it in self.hazards if it.entry and it.present and it.bars == bars and line in it.lines]

    def is_overwhelmed(self):
        """Fresh trouble holds off for now, or no train would ever run."""
        return sum(it.present for it in self.hazards) + sum(it.job == "stray" for it in self.trains) >= 3

    def add_hazard(self, kind, bars, lines, station, **more):
        self.hazards.append(Hazard(self.tag, kind, bars, lines, station, **more))
        return self.hazards[-1]

    def note_report(self, hazard, entry):
        hazard.entry, hazard.reported_at = entry.seq, self.now
        if hazard.bars == LINE:
            self.spread("warning", hazard.lines)
        if hazard.bars == INSTRUMENT or hazard.cause:
            self.note_suspension(hazard.lines)

    def note_suspension(self, lines):
        self.spread("failure", lines)
        self.whole_instrument_suspended |= lines == self.lines

    def spread(self, news, lines):
        for train in self.trains:
            if train.line in lines:
                train.news.add(news)

    def forget(self, train):
        if train in self.trains:
            self.trains.remove(train)
