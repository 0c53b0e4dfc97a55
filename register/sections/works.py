"""Units in a line block, and cautions, in the words that the console, the board and the replay all use."""

from django.utils.translation import gettext as _

from interlock.layout import LINE_NAMES
from interlock.state import CLEARED, ENTERED, Caution, Movement


def unit_in_words(move: Movement) -> str:
    names = {"train": move.train, "origin": move.origin, "end": move.clear_to}
    if move.stage == ENTERED:
        return _("%(train)s is inside, and comes out at %(end)s") % names
    if move.stage == CLEARED:
        return _("%(train)s may enter from %(origin)s, and comes out at %(end)s") % names
    return _("%(train)s waits at %(origin)s") % names


def caution_in_words(caution: Caution) -> str:
    if caution.gate:
        words = _("Gate %(gate)s has failed") % {"gate": caution.gate}
    elif caution.trolley:
        words = _("Trolley or lorry %(train)s at km %(km)s") % {"train": caution.trolley, "km": caution.km}
    elif caution.speed:
        words = _("%(speed)s km/h at km %(km)s") % {"speed": caution.speed, "km": caution.km}
    else:
        words = _("Stop dead at km %(km)s") % {"km": caution.km}
    return f"{words} ({_(LINE_NAMES[caution.line])})" if caution.line else words
