"""The large demo's 100 sections. The ordinary demo's stations lie in the middle of its main line."""

import itertools
import random
from collections.abc import Iterator

from interlock.state import Gate
from register.models import Section
from tsr.demo import division, gates, running_lines

_STEMS = (
    "Amal Bel Chamel Dhaval Imli Jamun Kadam Lavang Mahu Neem Palas Ratan Sagwan Tendu Umber Varun Bakul Champa "
    "Devdar Gulab Harsing Kachnar Mogra Nagkes Parijat Rohin Semal Tagar Kusum Shisham Babul"
)
_ENDINGS = ("kheda", "wadi", "garh", "palli", "ganj", "kot", "sarai")


def _made_up_stations() -> Iterator[tuple[str, str]]:
    taken = {*division.STATIONS, *division.POSTS}
    for stem, ending in zip(itertools.cycle(_STEMS.split()), itertools.cycle(_ENDINGS)):
        consonants = [it for it in stem[1:] if it not in "aeiouh"]
        short, long = ((stem[0] + "".join(consonants[:count]) + ending[0]).upper() for count in (1, 2))
        if code := next((it for it in (short, long) if it not in taken), ""):
            taken.add(code)
            yield code, stem + ending


class Network:
    def __init__(self) -> None:
        self.stations = dict(division.STATIONS)
        self._names, self._dice = _made_up_stations(), random.Random(2)
        west, east = self._spans([*self._new(16), "RMP"]), self._spans(["NDG", *self._new(16)])
        coast = self._spans([east[3][1], *self._new(22)])
        self._third = [(a, b, "axle_counter_panel", km) for a, b, _, km in west[-2:]] + [division.THIRD_LINE]
        spans = {
            "Main line": west + division.MAIN_LINE + east,
            "Coast line": coast,
            "Goods chord": self._spans([east[10][1], *self._new(7), coast[7][1]]),
            "Hill branch": self._spans([west[4][1], *self._new(10)], "token"),
            "River branch": self._spans([coast[14][1], *self._new(10)], "tokenless_push_button"),
            "Colliery branch": self._spans([west[10][1], *self._new(7)], "tokenless_handle"),
            "Vanpur branch": division.BRANCH,
        }
        self.routes = {name: division.sections_of(name, its) for name, its in spans.items()}
        self.third_line = division.sections_of("Main line", self._third, "3RD")
        self.junctions = sorted({it[0].up_from_id for it in list(self.routes.values())[1:]} | {coast[7][1]})
        for code in set(self.junctions) - {division.HOME}:
            self.stations[code] += " Junction"
        for section in self.routes["Main line"][14:24] + self.routes["Coast line"][:5] + self.third_line:
            section.route += ", Suburban"
        self._place_gates()

    @property
    def sections(self) -> list[Section]:
        return [*itertools.chain(*self.routes.values()), *self.third_line]

    def _new(self, count: int) -> list[str]:
        made = dict(itertools.islice(self._names, count))
        self.stations |= made
        return list(made)

    def _spans(self, codes: list[str], instrument: str = "double_line") -> list[tuple[str, str, str, int]]:
        return [(a, b, instrument, self._dice.randint(6, 12)) for a, b in itertools.pairwise(codes)]

    def _place_gates(self) -> None:
        outer = [it for it in self.sections if not set(it.ends) & set(division.STATIONS)]
        for number, section in enumerate(outer[3::8], 31):
            gate = Gate(str(number), section.ends[number % 2], interlocked=number % 3 == 0, km=f"{number * 7}/3")
            section.stored_gates = gates.stored([gate])

    def create(self) -> None:
        division.build(self.stations, self.sections)
        running_lines.create(self.junctions)
