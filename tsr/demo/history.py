"""The ordinary demo's past few days."""

from datetime import datetime, timedelta

from tsr.demo import background, division, incidents, running_lines, trains, upkeep, works
from tsr.demo.days import HOUR, Days
from tsr.demo.trains import Train
from tsr.demo.upkeep import Fault

LAST_TRAIN_BEFORE_END = timedelta(minutes=70)
SHIFT = timedelta(hours=8)


def generate(days: int) -> None:
    running_lines.create()
    past = Days(days)
    plan_shifts(past)
    for hour in range(int((past.end - LAST_TRAIN_BEFORE_END - past.start) / timedelta(hours=1)) + 1):
        _plan_trains(past, past.start + timedelta(hours=hour))
    plan_last_day(past)
    past.play()
    finish(past)


def plan_shifts(past: Days) -> None:
    """A station's two Station Masters take turns, and the simulated one has the last."""
    count = (past.end - timedelta(hours=1) - past.start) // SHIFT + 1
    for shift in range(count):
        for section in past.sections.values():
            for station in section.ends:
                incoming = past.staff[division.simulated(station) if (count - shift) % 2 else station]
                past.plan(past.start + shift * SHIFT, trains.relief(past, section, station, incoming))


def plan_last_day(past: Days) -> None:
    """What a visitor finds around the junction. Nothing here touches the first train that is offered there."""
    sections, sm, esm = past.sections, past.staff[division.simulated("SNG")], past.staff["ESM"]
    wet_joint = Fault("contact", "Bell rings by itself", "Line wire wet at a cable joint", "Joint remade and tested")
    weld = {"km": "131/4", "speed": 30, "reason": "Weld failure, clamped", "line": "down", "each_train": True}
    by_section = (
        (22, "RMP-SNG", lambda it: works.line_block(past, it, works.SCREENING)),
        (19, "SNG-MDJ", lambda it: incidents.block_failure(past, it, wet_joint, 2 * HOUR)),
        (13, "HRP-CHN", lambda it: works.gate_failure(past, it, 4)),
        (9, "MDJ-KSP", lambda it: trains.shunt(past, it)),
        (5, "MDJ-KSP", lambda it: works.caution(past, it, None, **weld)),
        (
            2,
            "KSP-NDG",
            lambda it: incidents.block_failure(past, it, Fault("glass_broken", "Train Coming From dial"), None),
        ),
        (0.4, "RMP-SNG-3RD", lambda it: works.line_block(past, it, works.SCREENING, ends=False)),
    )
    for hours_ago, name, story in by_section:
        past.plan(past.end - timedelta(hours=hours_ago), past.alone(sections[name], story(sections[name])))
    for hours_ago, findings in ((23, ("Fuse blown", "Fuse renewed")), (7, ("Cable core earthed", "Spare core used"))):
        past.plan(past.end - timedelta(hours=hours_ago), upkeep.signal_failure(sm, esm, *findings))
    past.plan(past.start, background.send_messages(past))


def finish(past: Days) -> None:
    for code in running_lines.LINES:
        running_lines.tidy(past.on_duty[past.staff[code].sections()[0].id, code], code, _still_to_run(past, code))
    running_lines.stable_a_load(past.staff[division.simulated(division.HOME)])
    upkeep.maintain(past.staff["SE"])
    background.leave_forms_unprinted()


def _still_to_run(past: Days, station: str) -> set[str]:
    states = (past.state(it) for it in past.sections.values() if station in it.ends)
    return {move.train for state in states for line in state.lines for move in line.moves}


def _plan_trains(past: Days, when: datetime) -> None:
    hour, up = when.hour, when.hour % 2 == 0
    description = ("Express", "Passenger", "Goods")[hour % 3]
    number = f"GDS{hour + 1}" if description == "Goods" else str((12601, 56301)[hour % 3] + hour)
    main, branch = ([past.sections[f"{a}-{b}"] for a, b, *_ in it] for it in (division.MAIN_LINE, division.BRANCH))
    if description == "Goods":
        main[0] = past.sections["RMP-SNG-3RD"] if when < past.end - timedelta(hours=3) else main[0]
    train = trains.run(past, main, Train(number, description, up), list(running_lines.LINES))
    past.plan(when + timedelta(minutes=past.dice.uniform(2, 10)), train)
    if hour % 3 == 0:
        past.plan(when + timedelta(minutes=15), trains.run(past, branch, Train(str(56701 + hour), "Passenger", up)))
