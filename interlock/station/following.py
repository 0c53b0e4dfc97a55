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
    if under:
        return _remember(yard.lift(train), train, under[0].name) if len(under) == 1 else yard
    if not case.fields.get("out_of_order"):  # it was nominated only after it had arrived
        yard = yard.unexpect(train).without_papers(train, admits=True)
        return _remember(yard, train, kept.name) if kept.name else yard
    if kept.nomination and train.isdigit():  # its line is kept until its arrival is recorded too
        return yard.change(kept.name, nomination=kept.nomination._replace(gone=True))
    return yard


def _never_left(case: Case) -> Yard:
    yard, line = _forget(case.yard, case.train), case.line
    if line.nomination and line.nomination.gone:
        return yard.change(line.name, nomination=line.nomination._replace(gone=False))
    left = next((it for it in case.yard.departures if it.train == case.train), None)
    return yard.stand(case.train, left.line) if left else yard


def _never_arrived(case: Case) -> Yard:
    """The line is kept for the train again. One that holds anything else is left as it is, for the Station Master."""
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


ARRIVED = Rule("train_arrived", _("Train arrived"), after("GR 3.38(2)"), effect=_arrived, uses_forms=True)
LEFT = Rule("train_left", _("Train left"), after("GR 3.38(2)"), effect=_left, uses_forms=True)
NEVER_ARRIVED = Rule("arrival_withdrawn", _("Arrival signalled in error"), after("GR 14.05"), effect=_never_arrived)
NEVER_LEFT = Rule("departure_withdrawn", _("Departure signalled in error"), after("GR 14.05"), effect=_never_left)
RENAMED = Rule("train_renamed", _("Train number corrected"), after("GR 14.07"), effect=_renamed)

ROWS = (ARRIVED, LEFT, NEVER_ARRIVED, NEVER_LEFT, RENAMED)
