"""What the interlock is told, so that a step neither cuts a wait short nor bars a true entry."""

from django.db.models import Q, QuerySet

from interlock import RULES, State, actions_where
from interlock.case import ClockSteps, on_this_clock
from interlock.rule import own_line
from register.clock_steps.detection import look_if_moved
from register.models import ClockStep, Entry, Section

_KEPT_IN_MIND = 20
_ON_SEVERAL_LINES = [action for action, rule in RULES.items() if rule.lines is not own_line]
_RELIEFS = actions_where(lambda rule: rule.changes_charge)


def latest() -> ClockSteps:
    look_if_moved()
    steps = ClockStep.objects.order_by("-pk").values_list("before", "after")[:_KEPT_IN_MIND]
    return tuple((before.timestamp(), after.timestamp()) for before, after in steps)


def for_waits(state: State) -> ClockSteps:
    """An ordinary entry waits for nothing, and costs no query."""
    return latest() if state.may_be_waiting else ()


def for_a_late_entry(section: Section, state: State, now: float) -> State:
    """A late entry may not go before its line's last. The state keeps the highest time, which may now be ahead."""
    for line in state.lines:
        if line.last_at > now:
            on_it = Q(line=line.name) | Q(line="", action__in=_ON_SEVERAL_LINES)
            state = state.with_line(line._replace(last_at=_time_of_last(section.entries.filter(on_it), now)))
    for side, end in enumerate(state.ends):
        if end.charge_at > now:
            reliefs = section.entries.filter(station=section.ends[side], action__in=_RELIEFS)
            state = state.with_end(side, end._replace(charge_at=_time_of_last(reliefs, now)))
    return state


def _time_of_last(entries: QuerySet[Entry], now: float) -> float:
    last = entries.order_by("seq").last()
    at = last.at.timestamp() if last else 0
    return at if at <= now else on_this_clock(at, now, latest())
