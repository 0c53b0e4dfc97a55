"""A section's hazards in words, for the API, the console and the board."""

from collections.abc import Iterable

from django.utils.translation import gettext

from interlock import State, hazards
from interlock.fields import DANGER_BELLS
from interlock.state import Hazard
from register.models import Section
from register.sections import outside_facts


def by_line(section: Section, state: State) -> dict[str, list[Hazard]]:
    outside = [
        it for it in outside_facts.hazards_in_a_failure(section, state) if it.kind != hazards.AXLE_COUNTER_FAILED
    ]
    return {line.name: hazards.standing(state, line.name, _on(section, line.name, outside)) for line in state.lines}


def _on(section: Section, line: str, outside: Iterable[Hazard]) -> list[Hazard]:
    """A Last Stop Signal belongs to the line that leaves its station."""
    layout = section.layout
    return [
        it
        for it in outside
        if it.kind != hazards.LSS_DISCONNECTED or not layout.is_double or layout.sender(line) == it.station
    ]


def in_words(hazard: Hazard) -> str:
    label = gettext(hazards.LABELS[hazard.kind])
    about = hazard.token or hazard.train or ("" if hazard.kind in hazards.OBSTRUCTIONS else hazard.station)
    return (f"{hazard.kind} · {label}" if hazard.kind in DANGER_BELLS else label) + (f" ({about})" if about else "")
