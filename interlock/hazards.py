"""What makes a line unsafe. Each hazard is held by the entry that reported it, until that very thing is over."""

from collections.abc import Callable, Iterable

from interlock.fields import DANGER_BELLS
from interlock.state import Hazard, Line, State
from interlock.words import _

ACCIDENT, PORTION = "accident", "portion"
TOKEN_OUT, SHUNT_KEY_OUT, TOKEN_LOST, KEY_LOST = "token_out", "shunt_key_out", "token_lost", "key_lost"
LSS_FAILED, WITH_ST = "lss_failed", "with_st"
# These three are in the S&T failure register, and reach the rules in `Step.elsewhere`.
DISCONNECTED, LSS_DISCONNECTED, AXLE_COUNTER_FAILED = "disconnected", "lss_disconnected", "axle_counter_failed"

OBSTRUCTIONS = (*DANGER_BELLS, ACCIDENT, PORTION)  # each is lifted by Obstruction Removed
UNACCOUNTED = (TOKEN_OUT, SHUNT_KEY_OUT)
LABELS = {
    **DANGER_BELLS,
    ACCIDENT: _("Accident"),
    PORTION: _("Part of a train left in the section"),
    TOKEN_OUT: _("Token not accounted for"),
    SHUNT_KEY_OUT: _("Shunt key not accounted for"),
    TOKEN_LOST: _("Token lost"),
    KEY_LOST: _("Station Master's key lost"),
    LSS_FAILED: _("Last Stop Signal failed"),
    WITH_ST: _("Instrument is with S&T"),
    DISCONNECTED: _("Instrument disconnected under T/351"),
    LSS_DISCONNECTED: _("Last Stop Signal disconnected under T/351"),
    AXLE_COUNTER_FAILED: _("Axle counter failed"),
}


def of_kind(hazards: Iterable[Hazard], *kinds: str) -> list[Hazard]:
    return [it for it in hazards if it.kind in kinds]


def obstructions(line: Line) -> list[Hazard]:
    return of_kind(line.hazards, *OBSTRUCTIONS)


def holding(line: Line, hazards: Iterable[Hazard]) -> Line:
    """The line with these hazards, and with the fields that sum up its obstructions."""
    line = line._replace(hazards=tuple(hazards))
    standing = obstructions(line)
    last = standing[-1] if standing else Hazard(0, "", "")
    return line._replace(
        danger=last.kind if last.kind in ("", *DANGER_BELLS) else "6",
        danger_entry=last.entry,
        danger_from=tuple(sorted({it.station for it in standing})),
        loose_since=next((it.loose_since for it in reversed(standing) if it.loose_since), None),
    )


def add(state: State, lines: Iterable[str], hazard: Hazard) -> State:
    for line in map(state.line, lines):
        state = state.with_line(holding(line, (*line.hazards, hazard)))
    return state


def lift(state: State, lines: Iterable[str], is_over: Callable[[Hazard], object]) -> State:
    for line in map(state.line, lines):
        if line.hazards:
            state = state.with_line(holding(line, (it for it in line.hazards if not is_over(it))))
    return state


def named(state: State) -> State:
    """The first rules kept one danger for a line, and none for an accident. This makes hazards of them."""
    for line in state.lines:
        if line.danger and not line.hazards:
            reporter = line.danger_from[0] if len(line.danger_from) == 1 else ""
            hazard = Hazard(line.danger_entry, line.danger, reporter, loose_since=line.loose_since)
            state = state.with_line(holding(line, [hazard]))
    failure = state.failure
    if failure and ACCIDENT in failure.causes and not failure.accident_held:
        state = add(state, [line.name for line in state.lines], Hazard(failure.last_cause, ACCIDENT, ""))
        lines = tuple(line.barred() for line in state.lines)
        return state._replace(lines=lines, failure=failure._replace(accident_held=True))
    return state


def standing(state: State, line_name: str, elsewhere: Iterable[Hazard] = ()) -> list[Hazard]:
    """All that a reader must be shown. A token or key that is with its own train is no hazard until it is left over."""
    state = named(state)
    line = state.line(line_name)
    portions = [Hazard(move.reported or move.run, PORTION, "", move.train) for move in line.moves if move.divided]
    tokens = [Hazard(0, TOKEN_LOST, "", token=token) for token in state.lost_tokens]
    key_lost = line.suspended and state.failure and KEY_LOST in state.failure.causes and not state.failure.certified
    return [*line.hazards, *portions, *tokens, *([Hazard(0, KEY_LOST, "")] if key_lost else []), *elsewhere]
