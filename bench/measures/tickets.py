"""From sending `issue_ticket` to holding its PDF, through the whole stack: alone, and while a large ZIP is built."""

from time import perf_counter
from typing import Any

from bench import history, serving
from bench.exports import Export
from bench.figures import Figure, ms, percentile, spread
from bench.site import Site
from tests.support.railway import Talk
from tests.support.servers import wait_for
from tests.support.stack import Stack


class Paper(Talk):
    """A section that is worked on paper. Each train's enquiry and reply are forms too, and queue before its ticket."""

    def __init__(self, stack: Stack, section: str, in_charge: bool = True) -> None:
        super().__init__(stack.call, section)
        self.trains = 0
        if not in_charge:
            self.take_charge()
        self.go_on_paper()

    def send(self, who: str, action: str, **fields: Any) -> Any:
        self.sent_at = perf_counter()
        return super().send(who, action, station=who, **fields)

    def wait_for_ticket(self) -> float:
        self.trains += 1
        train = str(20000 + self.trains)
        url = self.ticket(train)["forms"][0]["url"]
        wait_for(lambda: self._is_ready(url), "the ticket")
        waited = perf_counter() - self.sent_at
        self.run(train)
        return waited

    def _is_ready(self, url: str) -> bool:
        status, content = self.call(self.up_from, "GET", url, None)
        return bool(status == 200 and content.startswith(b"%PDF"))


def measure(site: Site) -> list[Figure]:
    railway, count = history.stored(site), site.scale.tickets
    with serving.whole_stack(railway) as stack:
        paper = Paper(stack, railway.sections[-1])
        first = paper.wait_for_ticket()
        alone = [paper.wait_for_ticket() for _ in range(count)]
        during, size = list[float](), 0
        while len(during) < count:  # only a ticket that was made wholly within an export counts
            export = Export.of_registers(stack, site.scale.days)
            size = wait_for(lambda it=export: (now := it.progress())["status"] != "waiting" and now["total"])
            while len(during) < count:
                waited = paper.wait_for_ticket()
                if export.progress()["status"] != "building":
                    break
                during.append(waited)
            export.withdraw()
    return [
        Figure("The first ticket after a start", ms(first)),
        Figure("Ticket to PDF", spread(alone, 95), "", "p95 under 1 s", percentile(alone, 95) < 1),
        Figure(
            f"While a ZIP of {size} daily registers is built",
            spread(during, 95),
            f"{percentile(during, 95) / percentile(alone, 95):.2f} times the p95 above",
            "p95 under 1 s",
            percentile(during, 95) < 1,
        ),
    ]
