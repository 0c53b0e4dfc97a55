"""What a section's dials and its two consoles held in one state, in words."""

from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from interlock import RULES, Layout, State, hazards
from interlock.causes import CAUSES
from interlock.fields import INDICATIONS, MEANS, PURPOSES
from interlock.layout import LINE_NAMES
from interlock.state import Line, Movement
from register import clock
from register.sections import dangers, works

_STAGES = {
    "enquired": gettext_noop("enquired"),
    "pn_given": gettext_noop("PN given"),
    "asked": gettext_noop("Is Line Clear asked"),
    "proposed": gettext_noop("permission asked"),
    "agreed": gettext_noop("agreed by both ends"),
    "cleared": gettext_noop("yet to enter"),
    "entered": gettext_noop("in the section"),
}


class Dial(NamedTuple):
    name: str
    indication: str
    words: str
    trains: list[str]
    flags: list[str]


class Console(NamedTuple):
    station: str
    notes: list[str]


class Shown(NamedTuple):
    instrument: str
    dials: list[Dial]
    notes: list[str]
    consoles: list[Console]


def shown(layout: Layout, state: State) -> Shown:
    ends = (layout.up_from, layout.up_to)
    return Shown(
        _(layout.instrument.label),
        [_dial(layout, state, line) for line in state.lines],
        list(_working(state)),
        [Console(code, list(_console(layout, state, code))) for code in ends],
    )


def _dial(layout: Layout, state: State, line: Line) -> Dial:
    flags = [dangers.in_words(it) for it in hazards.standing(state, line.name)]
    flags += [_("line block: %(detail)s") % {"detail": line.blocked}] * bool(line.blocked)
    flags += [_("Suspended")] * line.suspended + [_("Reset in hand")] * bool(line.reset)
    trains = [_train(layout, move) for move in line.moves]
    return Dial(_(LINE_NAMES[line.name]), line.indication, _(INDICATIONS[line.indication]), trains, flags)


def _train(layout: Layout, move: Movement) -> str:
    parts = [
        f"{move.train} {move.origin} → {layout.other(move.origin)}",
        move.is_shunt and _(PURPOSES[move.purpose]),
        _(_STAGES.get(move.stage, move.stage)),
        move.left_at and _("left %(time)s") % {"time": clock.hhmm(clock.from_epoch(move.left_at))},
        move.authority,
        move.clear_to and _("to come out at %(end)s") % {"end": move.clear_to},
        *(_("gate %(gate)s closed") % {"gate": it.gate} for it in move.exchanges if it.closed),
        move.caution_order and _("holds a caution order"),
        move.token and _("Token") + f" {move.token}",
        move.cancelling and _("being cancelled"),
        move.doubted and _("Line Clear to be given again"),
        move.barred and not move.left_at and _("must not start"),
    ]
    return ", ".join(str(part) for part in parts if part)


def _working(state: State) -> Iterator[str]:
    if failure := state.failure:
        yield _("Suspended: %(causes)s.") % {"causes": "; ".join(_(CAUSES[it].label) for it in failure.causes)}
        if failure.means and not state.interrupted:
            yield _("Working by %(means)s.") % {"means": _(MEANS[failure.means])}
    yield from map(works.caution_in_words, state.cautions)
    if state.interrupted:
        yield _("Communication is totally interrupted.")
    if state.single_line:
        yield _("Single line working on the %(line)s line") % {"line": _(LINE_NAMES[state.single_line.line])}


def _console(layout: Layout, state: State, station: str) -> Iterator[str]:
    end = state.ends[layout.side(station)]
    if end.in_charge:
        yield _("%(staff)s is in charge of this instrument.") % {"staff": end.in_charge}
    else:
        yield _("Nobody has taken charge at %(far)s.") % {"far": station}
    if end.on_paper:
        yield _("%(station)s is kept on paper") % {"station": station}
    if end.tokens is not None:
        yield _("Tokens in the instrument") + f": {end.tokens}"
    for signal in state.awaited:
        name = {"signal": " ".join(filter(None, (_(RULES[signal.action].label), signal.train)))}
        mine = signal.station == station
        yield (_("%(signal)s is not acknowledged") if mine else _("To acknowledge: %(signal)s")) % name
    for order in (it for it in state.station_orders if it.station == station):
        yield _("shunting order for %(detail)s") % {"detail": order.train}
