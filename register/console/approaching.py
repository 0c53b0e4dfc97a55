"""The trains that are coming to a station, so that their numbers need not be typed again for the section ahead."""

from datetime import timedelta
from typing import NamedTuple

from register.console.desk import Desk
from register.models import Entry

REMEMBERED = timedelta(hours=6)
USUAL_HALT = timedelta(minutes=30)  # a train that has stood longer has probably ended its run here


class Approaching(NamedTuple):
    train: str
    origin: str
    expected: bool = True  # it should leave soon, so its number is filled in and not just listed
    train_type: str = ""
    description: str = ""


def approaching(desks: list[Desk]) -> list[Approaching]:
    """`desks` are all of one station's. The train that should leave first comes first."""
    trains = {it.train: it for desk in desks for it in _standing(desk)}
    trains |= {it.train: it for desk in desks for it in _signalled(desk)}
    if not trains:
        return []
    station, since = desks[0].station, desks[0].now - REMEMBERED
    sent_on = {
        move.train for desk in desks for line in desk.state.lines for move in line.moves if move.origin == station
    }
    left = Entry.objects.filter(train__in=trains, at__gte=since, station=station, action="train_entering")
    sent_on.update(left.values_list("train", flat=True))
    return sorted((it for it in trains.values() if it.train not in sent_on), key=lambda it: not it.expected)


def _standing(desk: Desk) -> list[Approaching]:
    arrived = [(it, timedelta(seconds=desk.now.timestamp() - it.arrived_at)) for it in desk.state.recent]
    return [
        Approaching(it.train, it.origin, halt < USUAL_HALT)
        for it, halt in arrived
        if it.origin == desk.far and halt < REMEMBERED
    ]


def _signalled(desk: Desk) -> list[Approaching]:
    return [
        Approaching(move.train, move.origin, True, move.train_type, move.description)
        for line in desk.state.lines
        for move in line.moves
        if move.origin == desk.far and move.purpose == "train"
    ]
