"""The steps that a section's entries make in a station's log. Nobody sends them, so nothing refuses them."""

from interlock.citations import after
from interlock.station.rule import Case, Rule
from interlock.station.yard import Departure, Nomination, Yard
from interlock.words import _

DEPARTURES_KEPT = 12


def _arrived(case: Case) -> Yard:
    yard, line = case.yard.without_papers(case.train, admits=True), case.line
    if not line.nomination:
        return yard
    if line.nomination.gone:
        return _remember(yard.unexpect(case.train), case.train, line.name)
    return yard.stand(case.train, line.name)


def _remember(yard: Yard, train: str, line: str) -> Yard:
    earlier = _forget(yard, train).departures
    return yard._replace(departures=(*earlier, Departure(train, line))[-DEPARTURES_KEPT:])


def _forget(yard: Yard, train: str) -> Yard:
    return yard._replace(departures=tuple(it for it in yard.departures if it.train != train))


def _left(case: Case) -> Yard:
    train, kept, under = case.train, case.line, case.yard.under(case.train)
    yard = _forget(case.yard, train).without_papers(train, admits=False)
    if case.fields.get("out_of_order"):  # it may yet come, so its line is still kept
        return yard.change(kept.name, nomination=kept.nomination._replace(gone=True)) if kept.nomination else yard
    yard = yard.lift(train).unexpect(train).without_papers(train, admits=True)
    name = under.name if under else kept.name
    return _remember(yard, train, name) if name else yard


def _never_left(case: Case) -> Yard:
    yard, line = _forget(case.yard, case.train), case.line
    if line.nomination and line.nomination.gone:
        return yard.change(line.name, nomination=line.nomination._replace(gone=False))
    left = next((it for it in case.yard.departures if it.train == case.train), None)
    return yard.stand(case.train, left.line) if left else yard


def _never_arrived(case: Case) -> Yard:
    """The line is kept for the train again. One that holds anything else is left as it is, for the Station Master."""
    line = case.yard.under(case.train)
    if line is None or line.blocks or line.nomination or len(line.trains) > 1:
        return case.yard
    return case.yard.unexpect(case.train).change(line.name, trains=(), nomination=Nomination(case.train))


def _renamed(case: Case) -> Yard:
    """A form bears the old number, and an authority is never altered, so a nomination that has one stays as it is."""
    line, new = case.line, case.fields["value"]
    if not line.nomination or case.yard.kept_for(new) or case.yard.admitting(case.train):
        return case.yard
    return case.yard.change(line.name, nomination=line.nomination._replace(train=new))


ARRIVED = Rule("train_arrived", _("Train arrived"), after("GR 3.38(2)"), effect=_arrived, uses_forms=True)
LEFT = Rule("train_left", _("Train left"), after("GR 3.38(2)"), effect=_left, uses_forms=True)
NEVER_ARRIVED = Rule("arrival_withdrawn", _("Arrival signalled in error"), after("GR 14.05"), effect=_never_arrived)
NEVER_LEFT = Rule("departure_withdrawn", _("Departure signalled in error"), after("GR 14.05"), effect=_never_left)
RENAMED = Rule("train_renamed", _("Train number corrected"), after("GR 14.07"), effect=_renamed)

ROWS = (ARRIVED, LEFT, NEVER_ARRIVED, NEVER_LEFT, RENAMED)
