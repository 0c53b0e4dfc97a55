"""What a section is made of. Instruments and rule books differ by the data here, and nowhere else."""

from collections.abc import Mapping
from typing import NamedTuple

from interlock import causes
from interlock.causes import Cause
from interlock.words import _

LINE_NAMES = {"up": _("Up"), "down": _("Down"), "single": _("Single")}
DOUBLE, SINGLE = ("up", "down"), ("single",)


class Instrument(NamedTuple):
    label: str
    lines: tuple[str, ...]
    causes: Mapping[str, Cause]
    charge_test: str  # what must hold for the test on taking charge to pass
    failed_test_cause: str = "lss_free"
    time_release: int = 0  # seconds from consent to cancellation
    has_counter: bool = False
    has_tokens: bool = False
    has_axle_counter: bool = False
    cancel_under_pn: bool = True
    resume_alone: frozenset[str] = frozenset()  # in addition to the rule book's causes
    resume_after_ticket: frozenset[str] = frozenset()  # likewise, once a train has run on a ticket
    paragraphs: Mapping[tuple[str, ...], str] | None = None  # its own, for those of BWM chapter VI that begin so


class RuleBook(NamedTuple):
    label: str
    resume_alone: frozenset[str]  # causes after which the Station Masters resume without S&T
    resume_after_ticket: frozenset[str] = frozenset()
    pn_ends_shunt: bool = False
    cancel_under_pn: bool = False
    ticket_after_cancel: bool = False
    shunting_end_asks_block_back: bool = False
    # `resume_after_ticket` and these are from the book's chapter on the SGE double line instrument.
    resume_alone_on_double_line: frozenset[str] = frozenset()
    resume_alone_elsewhere: frozenset[str] = frozenset()  # on single lines and block panels
    messages_under_pn: bool = False  # refusal, danger and resumption
    identity_on_station_phone: bool = False
    block_back_enters_with: str = "1"


def _paragraphs(working: str, shunting: str, resuming: str) -> dict[tuple[str, ...], str]:
    return {
        ("BWM 6.6", "BWM 6.7", "BWM 6.11(a)", "BWM 6.11(b)"): f"SCR BWM {working}",
        ("BWM 6.11(c), (d)",): f"GR 8.13, SCR BWM {shunting}",
        ("BWM 6.15",): f"BWM 9.8(ii), SCR BWM {resuming}",
    }


_LSS_TEST = _("The Last Stop Signal will not clear without Line Clear.")
_HANDLE_TEST = _("The handle will not turn without the other end.")
# What was found, in the words of BWM 6.5 and SCR BWM A 2.6 and B 2.6(e).
TEST_RESULTS = {
    _LSS_TEST: {
        "passed": _("The signal could not be taken Off: in order"),
        "failed": _("The signal could be taken Off: suspend"),
    },
    _HANDLE_TEST: {
        "passed": _("The handle could not be turned: in order"),
        "failed": _("The handle could be turned: suspend"),
    },
}
_OPERATIONAL = frozenset({"traffic_block", "relief_train", "accident"})
_PANEL = Instrument(
    _("Axle counter block panel, single line"),
    SINGLE,
    causes.COMMON | causes.PANEL,
    _LSS_TEST,
    time_release=120,
    has_counter=True,
    has_axle_counter=True,
    resume_alone=frozenset({"link_failure", "accident"}),
    paragraphs=_paragraphs("B 3.5, Annex-1 3", "B 3.7, Annex-1 3.7", "Annex-1 4"),
)

INSTRUMENTS = {
    "double_line": Instrument(_("Double line (SGE)"), DOUBLE, causes.COMMON, _LSS_TEST, cancel_under_pn=False),
    "tokenless_handle": Instrument(
        _("Tokenless handle type (Daido)"),
        SINGLE,
        causes.COMMON | causes.HANDLE,
        _HANDLE_TEST,
        "handle_free",
        time_release=120,
        has_counter=True,
        resume_alone=_OPERATIONAL,
        resume_after_ticket=frozenset({"no_tol_buzzer"}),
        paragraphs=_paragraphs("B 3.2", "B 3.7", "B 8.11"),
    ),
    "tokenless_push_button": Instrument(
        _("Tokenless push button (Kyosan, Podanur)"),
        SINGLE,
        causes.COMMON | causes.PUSH_BUTTON,
        _LSS_TEST,
        time_release=90,
        has_counter=True,
        resume_alone=_OPERATIONAL,
        resume_after_ticket=frozenset({"no_tol_buzzer"}),
        paragraphs=_paragraphs("B 3.3", "B 3.7", "B 8.11"),
    ),
    "token": Instrument(
        _("Neale's token"),
        SINGLE,
        causes.COMMON | causes.TOKEN,
        _HANDLE_TEST,
        "handle_free",
        has_tokens=True,
        resume_alone=_OPERATIONAL | {"tokens_exhausted"},
        paragraphs=_paragraphs("A 3.2, 3.3", "A 3.4", "A 8.10"),
    ),
    "axle_counter_panel": _PANEL,
    "axle_counter_panel_double": _PANEL._replace(label=_("Axle counter block panel, double line"), lines=DOUBLE),
}

RULE_BOOKS = {
    "standard": RuleBook(_("Standard"), frozenset({"single_line_working", "trolley", "accident", "key_lost"})),
    "scr": RuleBook(
        _("South Central Railway"),
        frozenset({"single_line_working", "trolley"}),
        resume_after_ticket=frozenset({"handle_stuck"}),
        pn_ends_shunt=True,
        cancel_under_pn=True,
        ticket_after_cancel=True,
        shunting_end_asks_block_back=True,
        resume_alone_on_double_line=frozenset({"power_failure"}),
        resume_alone_elsewhere=frozenset({"line_block"}),
        messages_under_pn=True,
        identity_on_station_phone=True,
        block_back_enters_with="3",
    ),
}


class Layout(NamedTuple):
    """One block section. Up trains run from `up_from` to `up_to`."""

    up_from: str
    up_to: str
    instrument: Instrument
    rule_book: RuleBook

    @classmethod
    def of(cls, up_from: str, up_to: str, instrument: str = "double_line", rule_book: str = "standard") -> "Layout":
        return cls(up_from, up_to, INSTRUMENTS[instrument], RULE_BOOKS[rule_book])

    @property
    def is_double(self) -> bool:
        return self.instrument.lines == DOUBLE

    def resumed_alone(self, after_a_ticket: bool = False) -> frozenset[str]:
        """The causes after which the Station Masters resume without S&T."""
        instrument, book = self.instrument, self.rule_book
        alone, ticketed = instrument.resume_alone | book.resume_alone, instrument.resume_after_ticket
        if not self.is_double or instrument.has_axle_counter:
            alone |= book.resume_alone_elsewhere
        else:
            alone, ticketed = alone | book.resume_alone_on_double_line, ticketed | book.resume_after_ticket
        return alone | ticketed if after_a_ticket else alone

    def other(self, station: str) -> str:
        return self.up_to if station == self.up_from else self.up_from

    def side(self, station: str) -> int:
        """The station's place in `State.ends`."""
        return 0 if station == self.up_from else 1

    def sender(self, line: str) -> str:
        """The end that a double line's trains leave from."""
        return self.up_to if line == "down" else self.up_from

    def ticket(self, origin: str) -> str:
        return "T/C 1425" if self.direction(origin) == "up" else "T/D 1425"

    def conditional_ticket(self, origin: str) -> str:
        return "T/G 602" if self.direction(origin) == "up" else "T/H 602"

    def direction(self, origin: str) -> str:
        """`up` or `down`, for a train that leaves `origin` on whichever track."""
        return "up" if origin == self.up_from else "down"
