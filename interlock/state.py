"""What a section holds at one moment. All of it is immutable and hashable; times are epoch seconds.

The state holds Private Numbers that have not been repeated yet, so it is never shown as it is.
"""

from typing import Final, Literal, NamedTuple

from interlock.layout import Layout

# Each closed type is a `Literal`, so the state is plain text when it is stored, and mypy refuses any other word.
# Where one has "", that means none, or not begun.

# A movement's stages, in order. From CLEARED on, it holds the line.
Stage = Literal["", "enquired", "pn_given", "asked", "proposed", "agreed", "cleared", "entered"]
ENQUIRED: Final = "enquired"
PN_GIVEN: Final = "pn_given"
ASKED: Final = "asked"
PROPOSED: Final = "proposed"  # this and the next are for what goes by agreement, with no Line Clear
AGREED: Final = "agreed"
CLEARED: Final = "cleared"
ENTERED: Final = "entered"

Purpose = Literal[
    "", "train", "block_forward", "block_back", "test", "relief", "opening", "returning", "unit", "following"
]
SHUNTS: Final = ("block_forward", "block_back")
UNIT: Final = "unit"  # a material train, track machine or tower wagon that works in a line block
FOLLOWING: Final = "following"  # a motor trolley behind a train
BY_AGREEMENT: Final = ("relief", UNIT, FOLLOWING)

PaperStage = Literal["", "enquired", "replied"]  # of an enquiry by message
CancellingStage = Literal["", "asked", "consented"]
ResetStage = Literal["", "asked", "permitted"]  # of an axle counter
OpeningStage = Literal["", "sent", "arrived", "answered", "returned"]
Indication = Literal["line_closed", "line_clear", "train_on_line"]
Working = Literal["instrument", "paper", "interrupted", "single_line"]


class Moment(NamedTuple):
    at: float
    recorded_at: float


class Pn(NamedTuple):
    number: str
    entry: int  # the seq that gave it
    repeated: bool = False


class Hazard(NamedTuple):
    """One thing that makes a line unsafe. `interlock.hazards` lists the kinds."""

    entry: int  # the seq that reported it
    kind: str
    station: str
    train: str = ""
    token: str = ""
    loose_since: Moment | None = None  # of vehicles that may still be moving
    heard: bool = False  # recorded by the other end, and not sent from its station's own terminal


class Gate(NamedTuple):
    """A level crossing gate. The list of a section's gates is imported, so it is handed to `decide` and not stored."""

    name: str
    station: str  # the one that has its telephone
    interlocked: bool = False
    km: str = ""


class Exchange(NamedTuple):
    """What has passed between a Station Master and one gateman about one movement."""

    gate: str
    advice: int = 0  # the seq that told the gateman of the train
    closed: bool = False
    owed: bool = False  # the movement got past this gate's check, but not on an exchange that still stands


class Caution(NamedTuple):
    """One thing that a caution order must list: a restriction, a failed gate, or a trolley with no block protection."""

    entry: int
    station: str
    reason: str
    line: str = ""  # or every line
    km: str = ""
    speed: int | None = None
    each_train: bool = False  # no train enters without an order that lists it
    gate: str = ""
    trolley: str = ""


class Movement(NamedTuple):
    """One train, shunt or test, from its enquiry until the line is released."""

    run: int  # the seq that began it; all its entries carry this
    train: str
    origin: str  # the station it leaves from
    asker: str  # the end that enquired; differs from `origin` in a block back
    stage: Stage = ENQUIRED
    purpose: Purpose = "train"
    train_type: str = ""
    description: str = ""
    pn: Pn | None = None
    paper: PaperStage = ""
    needs_ticket: bool = False  # although the instrument is in use
    authority: str = ""  # the form in the Loco Pilot's hands
    authority_entry: int = 0
    token: str = ""
    shunt_key: bool = False
    return_by: str = ""
    barred: bool = False  # by a danger: its Line Clear can only be cancelled
    cancelling: CancellingStage = ""
    cancel_pn: Pn | None = None
    consented: Moment | None = None
    left_at: float = 0
    reported: int = 0  # the seq of an irregularity, which no earlier release undoes
    assisted: bool = False  # a relief engine was sent, so it may come out at either end
    divided: bool = False
    means: str = ""  # by which its Line Clear was given, if by message
    guessed: bool = False  # `train_type` was read from the description, so it may choose the ink and nothing more
    doubted: bool = False  # its Line Clear was given in error, and must be given again
    misnamed: bool = False  # its authority bears a number that has since been corrected
    from_book: bool = False  # its Line Clear by message is in the paper book, and came in by a gap entry
    token_recovered: bool = False  # its ticket took the place of its token
    behind: bool = False  # a shunt that followed a train, and is not yet blocked forward (GR 8.06(3))
    unit: str = ""  # its kind, in a line block
    clear_to: str = ""  # where a unit will come out
    exchanges: tuple[Exchange, ...] = ()
    caution_order: int = 0  # the seq that issued the one in the Loco Pilot's hands
    cautioned: tuple[int, ...] = ()  # the entries of the cautions that it lists
    unwarned: bool = False  # it was free to start when a caution or a gate's change was recorded, so it may have left

    @property
    def holds_line(self) -> bool:
        return self.stage in (CLEARED, ENTERED)

    @property
    def is_shunt(self) -> bool:
        return self.purpose in SHUNTS

    @property
    def returns(self) -> bool:
        """Whether a unit will come out where it went in."""
        return self.clear_to == self.origin


class Opening(NamedTuple):
    """An engine's round trip to open communication on a single line (SR 6.02.4)."""

    station: str
    engine: str
    waiting: tuple[str, ...]
    stage: OpeningStage = "sent"
    pn: Pn | None = None
    last_sent: Moment | None = None  # when the last of the waiting trains left
    barred: bool = False  # by a danger since the reply

    @property
    def gives_line_clear(self) -> bool:
        """Whether trains are still to come on the strength of the reply."""
        return self.stage in ("answered", "returned") and bool(self.waiting) and not self.barred


class Line(NamedTuple):
    name: str
    moves: tuple[Movement, ...] = ()
    suspended: bool = False
    # The three `danger` fields and `loose_since` sum up the obstructions among `hazards`.
    danger: str = ""  # the bell code of the latest
    danger_entry: int = 0
    danger_from: tuple[str, ...] = ()
    blocked: str = ""  # the reason for a line block
    ticket_next: bool = False
    reset: ResetStage = ""
    reset_by: str = ""
    opening: Opening | None = None
    alarm: int = 0  # the seq of the last danger, irregularity or suspension
    last_at: float = 0
    last_entered: Moment | None = None
    loose_since: Moment | None = None  # of a divided train or runaway vehicles, while the danger stands
    hazards: tuple[Hazard, ...] = ()
    repaired: bool = False  # no train has run over it since single line working ended
    block_until: str = ""  # when the line block is due to end, in ISO 8601
    block_entry: int = 0  # the seq that gave that time

    @property
    def holder(self) -> Movement | None:
        """The movement that the dial stands for: the first one inside, else the one with Line Clear."""
        holders = [move for move in self.moves if move.holds_line]
        return next((move for move in holders if move.stage == ENTERED), holders[0] if holders else None)

    @property
    def indication(self) -> Indication:
        holder = self.holder
        if holder is None:
            return "line_closed"
        no_line_clear = holder.is_shunt or holder.purpose in (UNIT, FOLLOWING)
        return "train_on_line" if holder.stage == ENTERED or no_line_clear else "line_clear"

    @property
    def units(self) -> list[Movement]:
        return [move for move in self.moves if move.purpose == UNIT]

    def barred(self) -> "Line":
        """The line once no authority already given on it may be used."""
        moves = (m._replace(barred=True) if m.holds_line or m.purpose in BY_AGREEMENT else m for m in self.moves)
        return self._replace(moves=tuple(moves), opening=self.opening and self.opening._replace(barred=True))


class Signal(NamedTuple):
    """An entry that awaits the other end's acknowledgement."""

    entry: int
    action: str
    station: str
    holds: tuple[str, ...] = ()  # the lines that wait for it
    line: str = ""
    train: str = ""
    run: int = 0
    bells: tuple[str, ...] = ()
    red: bool = False
    pn: Pn | None = None
    terms: tuple[tuple[str, str], ...] = ()  # what its acknowledgement puts into effect, or its withdrawal restores

    def term(self, name: str) -> str:
        return dict(self.terms).get(name, "")


class Failure(NamedTuple):
    entry: int  # the seq that opened it
    causes: tuple[str, ...]
    last_cause: int
    certified: bool = False  # since the last cause
    ticket_run: bool = False  # a train has run through on a ticket since the last cause
    means: str = ""
    accident_held: bool = False  # an accident among the causes has been made a hazard of each line


class SingleLineWorking(NamedTuple):
    line: str  # the usable one
    sent_from: tuple[str, ...] = ()  # ends whose first train has gone
    begun_alone_by: str = ""  # during a total interruption


class StationOrder(NamedTuple):
    """A T/806 for shunting within the station section."""

    entry: int
    station: str
    train: str
    fouls: str = ""  # the line whose approach it fouls


class Cleared(NamedTuple):
    """One of the last trains to have had a Private Number, for the identity check (BWM 9.7(c), 9.8(i)(g))."""

    run: int
    train: str
    origin: str
    pn: str
    pn_entry: int
    left_at: float = 0
    arrived_at: float = 0


class End(NamedTuple):
    in_charge: str = ""  # a staff id
    charge_at: float = 0
    last_pn: str = ""
    on_paper: bool = False
    counter: str = ""
    reset_counter: str = ""
    tokens: int | None = None  # unknown until counted
    paper_since: int = 0  # the seq that marked it as kept on paper


class State(NamedTuple):
    lines: tuple[Line, ...]
    ends: tuple[End, ...] = (End(), End())
    awaited: tuple[Signal, ...] = ()
    failure: Failure | None = None
    interrupted: bool = False
    single_line: SingleLineWorking | None = None
    station_orders: tuple[StationOrder, ...] = ()
    recent: tuple[Cleared, ...] = ()
    lost_tokens: tuple[str, ...] = ()
    gapped: bool = False  # trains may have run, before those in `recent`, that only the paper book knows
    cautions: tuple[Caution, ...] = ()

    @classmethod
    def new(cls, layout: Layout) -> "State":
        return cls(tuple(Line(name) for name in layout.instrument.lines))

    def line(self, name: str) -> Line:
        return self.lines[name == "down"]

    @property
    def in_touch(self) -> bool:
        """Whether a signal can be answered. It can as soon as one end has begun to restore communication."""
        return not self.interrupted or any(signal.action == "restore" for signal in self.awaited)

    @property
    def may_be_waiting(self) -> bool:
        """Whether any step could be held back by the time since another."""
        return self.interrupted or any(
            line.loose_since or line.opening or any(move.consented for move in line.moves) for line in self.lines
        )

    def working(self, line: str) -> Working:
        if self.interrupted:
            return "interrupted"
        if self.single_line:
            return "single_line"
        return "paper" if self.line(line).suspended else "instrument"

    def cautions_on(self, line: str) -> list[Caution]:
        """One for a line that has since been doubled, or made single, holds on every line."""
        others = [it.name for it in self.lines if it.name != line]
        return [it for it in self.cautions if it.line not in others]

    def with_line(self, line: Line) -> "State":
        lines = (self.lines[0], line) if line.name == "down" else (line, *self.lines[1:])
        return State(lines, *self[1:])

    def with_end(self, side: int, end: End) -> "State":
        return self._replace(ends=(self.ends[0], end) if side else (end, self.ends[1]))

    @property
    def suspended_for_a_block(self) -> bool:
        """Whether a line block is all that suspends block working, so that no train is waiting to go on paper."""
        blocked = all(line.blocked for line in self.lines if line.suspended)
        return self.failure is not None and set(self.failure.causes) == {"line_block"} and blocked

    def authorities(self) -> frozenset[int]:
        """The entries whose forms are in a Loco Pilot's hands now."""
        held = [move.authority_entry for line in self.lines for move in line.moves if move.authority]
        held += [move.caution_order for line in self.lines for move in line.moves if move.caution_order]
        return frozenset(held + [order.entry for order in self.station_orders])
