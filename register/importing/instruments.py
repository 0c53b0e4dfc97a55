"""Reads an instrument by its name here, or by the maker's and the trade's names for it."""

import re

from django.utils.translation import gettext as _

from interlock import INSTRUMENTS
from register import parsers
from register.importing.choices import Ambiguous

DOUBLE_LINE = frozenset({"double_line", "axle_counter_panel_double"})
_PANELS = {"axle_counter_panel", "axle_counter_panel_double"}
# Each word allows some instruments, and a name means those that all its words allow.
_WORDS = {
    r"sge|s g e|dlbi|lock (and )?block": {"double_line"},
    r"double|dl|d l": DOUBLE_LINE,
    r"single|sl|s l|slbi": INSTRUMENTS.keys() - DOUBLE_LINE,
    r"token ?less|tlbi|fm|f m": {"tokenless_handle", "tokenless_push_button"},
    r"daido|diado|handle": {"tokenless_handle"},
    r"kyosan|podanur|ptj|push ?button|pb|p b": {"tokenless_push_button"},
    r"neale?( ?s)?|token|ball|tablet|nbt|ntt": {"token"},
    r"ufsbi|ssbpac|panel": _PANELS,
    r"bpac|axle counters?|proving": _PANELS | {"double_line"},  # also fitted beside an SGE instrument
}
_FILLING = re.compile(r"\b(block|instruments?|instt?|type|line|with|make|irs|modified|working|system|bi|by)\b")


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", parsers.plain(text).lower()))


def possible(text: str) -> list[str]:
    """Every instrument that the words may mean; none if they are unknown, or contradict each other."""
    words = _words(text)
    if named := [it for it in INSTRUMENTS if words in map(_words, (it, str(INSTRUMENTS[it].label)))]:
        return named
    allowed = set(INSTRUMENTS)
    for pattern, instruments in _WORDS.items():
        words, count = re.subn(rf"\b({pattern})\b", " ", words)
        if count:
            allowed.intersection_update(instruments)
    return [] if _FILLING.sub("", words).strip() else [it for it in INSTRUMENTS if it in allowed]


def read(text: str) -> str:
    found = possible(text)
    if len(found) == 1:
        return found[0]
    problem = _("may be any of: %(choices)s") if found else _("must be one of: %(choices)s")
    options = {name: _(str(INSTRUMENTS[name].label)) for name in found or INSTRUMENTS}
    raise Ambiguous(problem % {"choices": ", ".join(options)}, options)
