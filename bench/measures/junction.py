"""A console's update at a junction of eight sections, beside one at a station of two."""

from statistics import median
from time import perf_counter

from bench import history
from bench.console import VERSION
from bench.figures import Figure, median_and_range, ms
from bench.railway import Railway
from bench.site import Site
from bench.traffic import TAKING_CHARGE, TRAIN, Dialogue
from register.models import Section
from register.sections import recording

BRANCHES = 6


class Station:
    """Its console, in this process. Its sections take turns to have an entry."""

    def __init__(self, railway: Railway, code: str, dialogues: list[Dialogue]) -> None:
        self.railway, self.code, self.client = railway, code, railway.signed_in(code)
        self.dialogues = [it for it in dialogues if code in it.section.split("-")]
        self.version = ""
        self._fetch()

    def update(self) -> float:
        self.dialogues.append(self.dialogues.pop(0))
        _enter(self.railway, self.dialogues[0])
        began = perf_counter()
        self._fetch()
        return perf_counter() - began

    def _fetch(self) -> None:
        page = self.client.get("/console/feed", {"station": self.code, "version": self.version}).content
        if not (found := VERSION.search(page)):
            raise RuntimeError(f"{self.code} was sent no update")
        self.version = found[1].decode()


def measure(site: Site) -> list[Figure]:
    scale = site.scale
    railway = history.at_work(site, BRANCHES + 5)
    junction, *ends, _, wayside, _ = railway.stations[1], *railway.stations[3:]
    dialogues = railway.dialogues()
    with railway.in_process():
        for place, end in enumerate(ends):
            like = {"division_id": "BENCH", "instrument": "double_line", "km": 8}
            section = Section.objects.create(id=f"{junction}-{end}", up_from_id=junction, up_to_id=end, **like)
            dialogues.append(Dialogue(section.id, place))
            for _step in range(TAKING_CHARGE + 3 * len(TRAIN) + place):
                _enter(railway, dialogues[-1])
        stations = [Station(railway, code, dialogues) for code in (junction, wayside)]
        # In each round every section of the junction goes through every step of a train.
        updates = len(stations[0].dialogues) * min(len(TRAIN), scale.entries_a_round // 16)
        rounds = [[sum(it.update() for _ in range(updates)) / updates for it in stations] for _ in range(scale.rounds)]
    times = [large / small for large, small in rounds]
    large, small = (median_and_range([it[side] for it in rounds], ms) for side in (0, 1))
    return [
        Figure(
            f"An update at a station of {len(stations[0].dialogues)} sections",
            f"{large}, or {median_and_range(times, '{:.2f}'.format)} times",
            f"at a station of {len(stations[1].dialogues)}: {small}",
            "at most 1.5 times",
            median(times) <= 1.5,
        )
    ]


def _enter(railway: Railway, dialogue: Dialogue) -> None:
    request = dialogue.request()
    dialogue.answered(recording.record(railway.staff[request["station"]], dialogue.section, request).pn)
