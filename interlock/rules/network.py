"""Changes to the network: closing a section, a new instrument or rule book, and a station's new name.

They are entries of the section's log, but no station's steps. The administrator makes them, so they are never offered
or decided here, and the table gives their rows only to whoever reads or replays a stored entry.
"""

from interlock import hazards
from interlock.case import Case
from interlock.citations import OWN_POLICY
from interlock.rule import Effect, Refusal, Rule, always, unchanged
from interlock.senders import By
from interlock.state import Line, State
from interlock.words import _

CLOSED = Refusal(
    "section_closed",
    _("This section is closed, and its register takes no more entries. Use the section that is now in use."),
    {},
    OWN_POLICY,
)
# Only a step on this very line and instrument can end one of these.
_UNFINISHED = (*hazards.OBSTRUCTIONS, *hazards.UNACCOUNTED, hazards.LSS_FAILED)


def at_rest(state: State) -> bool:
    """Nothing is under way that was begun under the present instrument and rule book."""
    abnormal = state.failure or state.interrupted or state.single_line
    return not (any(map(_in_use, state.lines)) or abnormal or state.awaited or state.station_orders)


def _in_use(line: Line) -> bool:
    held = line.suspended or line.danger or line.blocked or hazards.of_kind(line.hazards, *_UNFINISHED)
    return bool(held or line.moves or line.reset or line.opening or line.ticket_next)


def _close(case: Case) -> State:
    """Nobody could hand over afterwards, so each charge ends here."""
    return case.state._replace(ends=tuple(end._replace(in_charge="") for end in case.state.ends))


def _refit(case: Case) -> State:
    """The layout is the new one. Only the old instrument's own readings are dropped; all else is carried over."""
    state, instrument = case.state, case.layout.instrument
    if tuple(line.name for line in state.lines) != instrument.lines:
        state = _relaid(state, instrument.lines)
    return state._replace(
        ends=tuple(end._replace(counter="", reset_counter="", tokens=None) for end in state.ends),
        lost_tokens=state.lost_tokens if instrument.has_tokens else (),
    )


def _relaid(state: State, names: tuple[str, ...]) -> State:
    """What held for any of the old lines holds for each of the new."""
    latest = max(state.lines, key=lambda line: line.last_at)
    merged = hazards.holding(latest, dict.fromkeys(it for line in state.lines for it in line.hazards))
    merged = merged._replace(repaired=any(line.repaired for line in state.lines))
    return state._replace(lines=tuple(merged._replace(name=name) for name in names))


def _row(action: str, label: str, effect: Effect = unchanged) -> Rule:
    return Rule(action, label, OWN_POLICY, By.ADMIN, effect=effect, about="section", roles=("admin",), red=always)


CLOSE = _row("close_section", _("Section closed"), _close)
REFIT = _row("change_instrument", _("Instrument changed"), _refit)
NEW_RULE_BOOK = _row("change_rule_book", _("Rule book changed"))
RENAME = _row("rename_station", _("Station renamed"))
ROWS = {rule.action: rule for rule in (CLOSE, REFIT, NEW_RULE_BOOK, RENAME)}
