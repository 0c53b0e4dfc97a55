"""What the rules must know of a section that is not in its state. It is handed to `decide`, and never to `apply`."""

from collections.abc import Callable

from interlock import State, actions_where, hazards
from interlock.state import CLEARED, Hazard
from register.models import Section

GIVE_LINE_CLEAR = actions_where(lambda rule: rule.gives_line_clear)
# The failure register adds its own.
SOURCES: list[Callable[[Section], list[Hazard]]] = []


def hazards_of(section: Section) -> tuple[Hazard, ...]:
    return tuple(hazard for source in SOURCES for hazard in source(section))


def hazards_in_a_failure(section: Section, state: State) -> tuple[Hazard, ...]:
    """Gear is disconnected only while it has failed or the section is marked, so ordinary working costs no query."""
    failed = state.failure or any(hazards.of_kind(line.hazards, hazards.LSS_FAILED) for line in state.lines)
    return hazards_of(section) if failed or section.gear_disconnected else ()


def runs_with_line_clear(state: State) -> list[int]:
    return [move.run for line in state.lines for move in line.moves if move.stage == CLEARED and move.pn]


def line_clears(section: Section, state: State) -> tuple[tuple[int, int], ...]:
    runs = runs_with_line_clear(state)
    if not runs:
        return ()
    given = section.entries.filter(run__in=runs, action__in=GIVE_LINE_CLEAR)
    return tuple(dict(sorted(given.values_list("run", "seq"))).items())
