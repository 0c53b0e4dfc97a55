"""What the observer keeps in mind. `on_ACTION` reads an entry, and `agreed_ACTION` its acknowledgement."""

from typing import NamedTuple

HALF_HOUR = 1800
STRIKING_OFF = ("verify_clear", "trolley_removed")
RELEASES = ("train_out", "push_back", "cancel", "shunt_complete", "trolley_through", *STRIKING_OFF)
SECOND_SIGNATURE = ("verify_clear", "gap", "restore")  # wanted even when nothing else can be acknowledged


class Unsafe(AssertionError):
    pass


def require(condition, complaint):
    if not condition:
        raise Unsafe(complaint)


class Claim(NamedTuple):
    """A movement's hold on a track: authority to enter it, or being in it."""

    origin: str
    kind: str  # train, shunt, engine, relief, test, unit or trolley
    by: str  # instrument, message, form, book (by a gap entry), behind (a train) or report
    inside: bool = False
    papers: frozenset = frozenset()  # in the Loco Pilot's hands
    token: str = ""
    void: bool = False  # its authority may no longer be used
    called_off: bool = False  # a cancellation has begun
    on_ticket: bool = False
    doubted: bool = False  # its Line Clear must be given again
    misnamed: bool = False  # its written authority bears another number
    reported: bool = False  # an irregularity says that it is inside
    divided: bool = False
    handed_back: frozenset = frozenset()  # on the word of a signal that may yet be withdrawn
    through: bool = False  # a unit that will come out at the far end
    material: bool = False

    @property
    def usable(self):
        return not (self.void or self.called_off or self.doubted)


class Danger(NamedTuple):
    entry: int
    station: str


class Track(NamedTuple):
    claims: tuple = ()  # pairs of train and claim, oldest first
    enquiry: tuple = ()  # train, kind, origin, and whether it is a work train
    dangers: tuple = ()
    missing: frozenset = frozenset()  # pairs: "token" and its number, or "key" and its station
    failed_signals: frozenset = frozenset()  # the stations whose Last Stop Signal has failed
    suspended: bool = False
    blocked: bool = False
    promised: tuple = ()  # an end and its trains that hold conditional Line Clear
    entered_at: float | None = None


class Said(NamedTuple):
    action: str
    station: str
    line: str
    train: str
    detail: tuple = ()
    seq: int = 0


class Notebook:
    def __init__(self, lines, tokens, gates=()):
        self.tracks = dict.fromkeys(lines, Track())
        self.tokens = tokens
        self.said = {}  # by seq: what takes effect when it is acknowledged
        self.fouled = {}  # by seq: station and line
        self.lost = frozenset()  # tokens
        self.with_st = frozenset()  # the stations whose instrument S&T has
        self.whole_instrument = False  # whether a cause of the failure concerns more than one dial
        self.backed = 0  # the entry of a train that came back, while nothing else has a part in the suspension
        self.gates = gates  # pairs of name and station, of those that are not interlocked
        self.cautions = {}  # by seq: its line or "", whether each train needs an order, and its gate or ""
        self.advised, self.closed, self.listed = {}, {}, {}  # by run: gates, gates, and the cautions on its order
        self.in_book = {}  # by run: the gates whose exchanges are in the book of a station kept on paper
        self.shut_for = {}  # by run: the line and train that a gate was closed for
        self.with_order = frozenset()  # the runs whose Loco Pilot is known to hold a caution order
        self.signalled = {}  # by run: True if this register gave its Line Clear
        self.requests = {}  # by run: a unit's or trolley's claim, and whether it has been permitted
        self.cut_off = False
        self.usable = ""  # the only line in use, during single line working

    def after(self, entry):
        """The observer once it has read one more entry."""
        new = object.__new__(type(self))
        new.__dict__ = {name: it.copy() if isinstance(it, dict) else it for name, it in vars(self).items()}
        step = entry.step
        said = Said(step.action, step.station, entry.line, entry.train, seq=step.seq)
        if step.action in RELEASES:
            new.hand_back(said, step.fields)
        if read := getattr(new, f"on_{step.action}", None):
            said = said._replace(detail=read(said, entry) or ())
        if step.action in RELEASES or hasattr(new, f"agreed_{step.action}"):
            speaking_again = any(it.action == "restore" for it in self.said.values())
            if self.cut_off and not speaking_again and step.action not in SECOND_SIGNATURE:
                new.agreed(said)
            else:
                new.said[step.seq] = said
        return new

    def change(self, line, **changes):
        self.tracks[line] = self.tracks[line]._replace(**changes)

    def claim(self, said):
        return dict(self.tracks[said.line].claims).get(said.train)

    def others(self, said):
        return [claim for train, claim in self.tracks[said.line].claims if train != said.train]

    def put(self, said, claim):
        claims = dict(self.tracks[said.line].claims) | {said.train: claim}
        self.change(said.line, claims=tuple(pair for pair in claims.items() if pair[1]))

    def amend(self, said, **changes):
        require(self.claim(said), f"{said.action} for a train that has no authority")
        self.put(said, self.claim(said)._replace(**changes))

    def forget(self, actions, line=None, train=None):
        """A later event has overtaken these signals: acknowledging them must change nothing."""
        for seq, it in list(self.said.items()):
            if it.action in actions and line in (None, it.line) and train in (None, it.train):
                del self.said[seq]

    def in_use(self, line):
        """Whether the instrument's word counts on this line."""
        return not (self.tracks[line].suspended or self.with_st)

    def two_way(self, line):
        return line in ("single", self.usable)
