"""The large demo's month: a timetable on each route, everyday failures and works, and the rarer incidents in turn."""

from collections.abc import Callable, Sequence
from datetime import date, datetime, timedelta
from itertools import pairwise

from register import clock
from register.models import Section
from tsr.demo import background, division, history, incidents, running_lines, trains, upkeep, works
from tsr.demo.days import HOUR, Days, Story
from tsr.demo.large_division import Network
from tsr.demo.trains import Train
from tsr.demo.upkeep import Fault

DAYS = 30
# Trains a day on a double line. A single line has half as many.
TRAINS, TRAINS_LATELY, MOST_TRAINS = 4, 48, 96

BLOCK_FAULTS = (
    Fault("contact", "Bell rings by itself", "Line wire wet at a cable joint", "Joint remade and tested"),
    Fault("bell_failed", "Beats are not heard", "Bell coil open", "Coil renewed"),
    Fault("power_failure", "No indication", "Block battery run down", "Battery replaced"),
    Fault("seal_missing", "Seal found broken", "Seal wire rusted", "Instrument tested and sealed"),
)
GEAR_FAULTS = (
    Fault("signal", "Will not clear", "Lamp unit failed", "Lamp unit renewed", "Down Home S-18"),
    Fault("point_machine", "No detection in reverse", "Ballast in the switch", "Cleaned and tested", "101"),
    Fault("track_circuit", "Shows occupied", "Bond wire broken", "Bond renewed", "2AT"),
    Fault("axle_counter", "Will not reset", "Wheel sensor loose", "Sensor refixed", "Up main"),
    Fault("telephone", "No speech", "Cord broken", "Cord renewed", "No. 2"),
)
DANGERS = ("Rail fracture reported by the keyman", "Tree across the line", "Cattle run over, brake pipe parted")
CAUTIONS = ((20, "Rail renewal"), (30, "Deep screening"), (45, "Bridge repair"), (50, "Soft bank after rain"))


def generate(days: int = DAYS, trains_a_day: int = TRAINS, progress: Callable[[date], None] = lambda day: None) -> None:
    network = Network()
    network.create()
    Month(network, Days(days), trains_a_day).play(progress)


class Month:
    def __init__(self, network: Network, past: Days, trains_a_day: int) -> None:
        self.network, self.past, self.dice, self.trains_a_day = network, past, past.dice, trains_a_day
        self.double = [it for it in network.sections if it.layout.is_double]
        # Failures gather at a few places, as they do on a railway, so that some are repeats.
        self.weak = self.dice.sample(network.sections, min(25, len(network.sections)))

    def play(self, progress: Callable[[date], None]) -> None:
        past = self.past
        history.plan_shifts(past)
        history.plan_last_day(past)
        for number in range((past.end - past.start).days + 1):
            midnight = past.start + timedelta(days=number)
            past.plan(midnight, self._day(midnight, progress))
            past.plan(midnight + timedelta(minutes=3), background.issue_report(past))
        self._plan_what_stands()
        past.play(finish=False)
        history.finish(past)

    def _day(self, midnight: datetime, progress: Callable[[date], None]) -> Story:
        progress(midnight.date())
        days_ago = (clock.day_of(self.past.end) - midnight.date()).days
        self._plan_trains(midnight, lately=days_ago < 2)
        self._plan_everyday(midnight)
        self._plan_incidents(midnight, days_ago)
        yield 0

    def _plan_trains(self, midnight: datetime, lately: bool) -> None:
        most = max(self.trains_a_day, TRAINS_LATELY) if lately else self.trains_a_day
        nominating = [*self.network.junctions, *running_lines.LINES] if lately else [division.HOME]
        third = {it.ends: it for it in self.network.third_line}
        for series, (name, route) in enumerate(self.network.routes.items()):
            count = most if route[0].layout.is_double else max(2, most // 4 * 2)
            for turn in range(count):
                kind = 2 if name == "Goods chord" else (turn // 2 + midnight.day) % 3
                number = (f"{12101 + 100 * series + turn}", f"{56101 + 100 * series + turn}", f"BOXN{series}{turn:02}")
                train = Train(number[kind], ("Express", "Passenger", "Goods")[kind], up=turn % 2 == 0)
                way = [third.get(it.ends, it) for it in route] if kind == 2 and not self._late(midnight) else route
                leaves = midnight + timedelta(days=(turn + self.dice.uniform(0.2, 0.8)) / count)
                self.past.plan(leaves, trains.run(self.past, way, train, nominating))

    def _late(self, midnight: datetime) -> bool:
        """Whether a train of that day could meet the block that stands on the third line at the end."""
        return self.past.end - midnight < timedelta(hours=34)

    def _plan(self, midnight: datetime, among: Sequence[Section], story: Callable[[Section], Story]) -> None:
        when = midnight + timedelta(hours=self.dice.uniform(0.5, 22))
        if self.past.end - when <= timedelta(hours=30):  # the ordinary demo's sections have their own last day
            among = [it for it in among if not set(it.ends) <= set(division.STATIONS)]
        if among:
            section = self.dice.choice(among)
            self.past.plan(when, self.past.alone(section, story(section)))

    def _plan_everyday(self, midnight: datetime) -> None:
        past, dice, sections = self.past, self.dice, self.network.sections
        self._plan(
            midnight,
            self.weak,
            lambda it: incidents.block_failure(past, it, dice.choice(BLOCK_FAULTS), dice.uniform(0.2, 2) * HOUR),
        )
        for _ in range(3):
            place = dice.randrange(len(self.weak))
            fault, sm = GEAR_FAULTS[place % len(GEAR_FAULTS)], past.staff[self.weak[place].up_to_id]
            failure = upkeep.gear_failure(sm, past.staff["ESM"], fault, dice.uniform(0.4, 2.4))
            past.plan(midnight + timedelta(hours=dice.uniform(0.5, 23)), failure)
        work = upkeep.planned_work(past.staff[dice.choice(self.network.junctions)], past.staff["ESM"])
        past.plan(midnight + timedelta(hours=dice.uniform(9, 15)), work)
        for block in (works.TAMPING, works.WELDING, dice.choice((works.OVERHEAD, works.SCREENING))):
            self._plan(midnight, sections, lambda it, block=block: works.line_block(past, it, block))  # type: ignore[misc]
        speed, reason = dice.choice(CAUTIONS)
        caution = {"km": f"{dice.randint(20, 300)}/{dice.randint(1, 9)}", "speed": speed, "reason": reason}
        each_train = speed == 20  # a notice station warns the trains of the others
        when = midnight + timedelta(hours=dice.uniform(6, 18))
        outer = [it for it in sections if division.HOME not in it.ends]
        hours = dice.uniform(3, 8) if each_train else dice.uniform(48, 240)
        past.plan(when, works.caution(past, dice.choice(outer), hours, each_train=each_train, **caution))
        for mishap in (incidents.overdue_train, incidents.correction, incidents.late_entries):
            self._plan(midnight, sections, lambda it, mishap=mishap: mishap(past, it))  # type: ignore[misc]
        self._plan(midnight, sections, lambda it: incidents.inspection(past, it, it.up_from_id))

    def _plan_incidents(self, midnight: datetime, days_ago: int) -> None:
        """Each comes round every few days, and yesterday had them all."""
        past, dice, sections = self.past, self.dice, self.network.sections
        main, at_home = self.network.routes["Main line"], [it for it in sections if division.HOME in it.ends]
        ahead = dict(pairwise(main))
        every: tuple[tuple[int, Sequence[Section], Callable[[Section], Story]], ...] = (
            (2, sections, lambda it: incidents.unanswered_signal(past, it)),
            (3, sections, lambda it: incidents.danger(past, it, dice.choice(DANGERS), dice.randint(25, 70))),
            (4, sections, lambda it: works.line_block(past, it, works.TAMPING, late_by=dice.randint(15, 50))),
            (5, [it for it in sections if it.gates], lambda it: works.gate_failure(past, it, 3)),
            (7, main[:12], lambda it: incidents.out_of_order(past, it, ahead[it])),
            (9, self.double, lambda it: incidents.single_line_working(past, it)),
            (14, self.double, lambda it: incidents.total_interruption(past, it)),
            (6, at_home, lambda it: incidents.late_entries(past, it)),
            (5, at_home, lambda it: incidents.correction(past, it)),
            (4, at_home, lambda it: incidents.overdue_train(past, it)),
            (10, at_home, lambda it: incidents.inspection(past, it, division.HOME)),
        )
        for days, among, story in every:
            if days_ago % days == 1:
                self._plan(midnight, among, story)

    def _plan_what_stands(self) -> None:
        """What needs Control's attention at the end. It is on the branches, so the main line's trains still run."""
        past, routes = self.past, self.network.routes
        gated = next(it for it in routes["River branch"] if it.gates)
        standing: tuple[tuple[float, Section, Callable[[Section], Story]], ...] = (
            (0.6, routes["Hill branch"][-2], lambda it: incidents.danger(past, it, "Boulders on the line", None)),
            (1.9, routes["Colliery branch"][-1], lambda it: works.line_block(past, it, works.OVERHEAD, ends=False)),
            (3, gated, lambda it: works.gate_failure(past, it, None)),
            (1.2, routes["Coast line"][17], lambda it: incidents.block_failure(past, it, BLOCK_FAULTS[1], None)),
        )
        for hours_ago, section, story in standing:
            past.plan(past.end - timedelta(hours=hours_ago), past.alone(section, story(section)))
