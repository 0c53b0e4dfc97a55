"""The steps that a section's entries make in a station's log. Nobody sends them, so nobody is ever refused."""

from interlock.citations import OWN_POLICY, after
from interlock.station.rule import Case, Rule, guard
from interlock.station.yard import Departure, Nomination, Yard
from interlock.words import _

DEPARTURES_KEPT = 12
MOST_UNPLACED = 20  # more than a station has lines


@guard(OWN_POLICY, _("A late entry cannot go before the last entry on line %(line)s. Check the time."))
def not_overtaken(case: Case) -> bool:
    """Yesterday's train, copied from the paper book, must not free the line of today's that bears its number."""
    lines = (case.line, *case.yard.under(case.train))
    return not case.step.late or all(case.step.at >= it.last_at for it in lines)


def _with(trains: tuple[str, ...], train: str) -> tuple[str, ...]:
    return (*_without(trains, train), train)[-MOST_UNPLACED:]


def _without(trains: tuple[str, ...], train: str) -> tuple[str, ...]:
    return tuple(it for it in trains if it != train)


def _nowhere(yard: Yard, case: Case) -> Yard:
    """A train with no nomination is on some line, which still shows as clear. The Station Master must say which."""
    train = case.train
    if "no_lines" in case.fields:
        return yard
    if train in yard.sent_on:
        return yard._replace(sent_on=_without(yard.sent_on, train))
    placed = train.isdigit() and yard.under(train)
    return yard if placed else yard._replace(unplaced=_with(yard.unplaced, train))


def _arrived(case: Case) -> Yard:
    yard, line = case.yard.without_papers(case.train, admits=True), case.line
    if not line.nomination:
        return _nowhere(yard, case)
    if line.nomination.gone:
        return _remember(yard.unexpect(case.train), case.train, line.name)
    yard = yard.accounted_for(case.train) if case.train.isdigit() else yard  # only a name can be borne by two
    return yard.unexpect(case.train).stand(case.train, line.name)


def _remember(yard: Yard, train: str, line: str) -> Yard:
    earlier = _forget(yard, train).departures
    return yard._replace(departures=(*earlier, Departure(train, line))[-DEPARTURES_KEPT:])


def _forget(yard: Yard, train: str) -> Yard:
    return yard._replace(departures=tuple(it for it in yard.departures if it.train != train))


def _left(case: Case) -> Yard:
    """No line is freed on a guess: where two trains bear one name, the Station Master says which line is clear."""
    train, kept, under = case.train, case.line, case.yard.under(case.train)
    yard = _forget(case.yard, train).without_papers(train, admits=False)
    unplaced = train in yard.unplaced
    if under:
        return _remember(yard.lift(train), train, under[0].name) if len(under) == 1 and not unplaced else yard
    if not case.fields.get("out_of_order"):  # it has no line, or was nominated only after it had arrived
        yard = yard.unexpect(train).accounted_for(train).without_papers(train, admits=True)
        return _remember(yard, train, kept.name) if kept.name or unplaced else yard
    if not train.isdigit() or "no_lines" in case.fields:
        return yard
    if kept.nomination:  # its line is kept until its arrival is recorded too
        return yard.change(kept.name, nomination=kept.nomination._replace(gone=True))
    return yard._replace(sent_on=_with(yard.sent_on, train))


def _never_left(case: Case) -> Yard:
    yard, line = _forget(case.yard, case.train), case.line
    yard = yard._replace(sent_on=_without(yard.sent_on, case.train))
    if line.nomination and line.nomination.gone:
        return yard.change(line.name, nomination=line.nomination._replace(gone=False))
    left = next((it for it in case.yard.departures if it.train == case.train), None)
    if left and not left.line:
        return yard._replace(unplaced=_with(yard.unplaced, case.train))
    return yard.stand(case.train, left.line) if left else yard


def _never_arrived(case: Case) -> Yard:
    """The line is kept for the train again. One that holds anything else is left as it is, for the Station Master."""
    if case.train in case.yard.unplaced:
        return case.yard.accounted_for(case.train)
    under = case.yard.under(case.train)
    if len(under) != 1 or (line := under[0]).blocks or line.nomination or len(line.trains) > 1:
        return case.yard
    return case.yard.unexpect(case.train).change(line.name, trains=(), nomination=Nomination(case.train))


def _renamed(case: Case) -> Yard:
    """A form bears the old number, and an authority is never altered, so a nomination that has one stays as it is."""
    line, new = case.line, case.fields["value"]
    if not line.nomination or case.yard.kept_for(new) or case.yard.admitting(case.train):
        return case.yard
    return case.yard.change(line.name, nomination=line.nomination._replace(train=new))


ARRIVED = Rule(
    "train_arrived", _("Train arrived"), after("GR 3.38(2)"), guards=(not_overtaken,), effect=_arrived, uses_forms=True
)
LEFT = Rule("train_left", _("Train left"), after("GR 3.38(2)"), guards=(not_overtaken,), effect=_left, uses_forms=True)
NEVER_ARRIVED = Rule("arrival_withdrawn", _("Arrival signalled in error"), after("GR 14.05"), effect=_never_arrived)
NEVER_LEFT = Rule("departure_withdrawn", _("Departure signalled in error"), after("GR 14.05"), effect=_never_left)
RENAMED = Rule("train_renamed", _("Train number corrected"), after("GR 14.07"), effect=_renamed)

ROWS = (ARRIVED, LEFT, NEVER_ARRIVED, NEVER_LEFT, RENAMED)
