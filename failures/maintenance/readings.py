"""Readings against the handbook's ranges. One that is out of range is recorded like any other, and flagged."""

from collections.abc import Mapping

from django.utils.translation import gettext
from django.utils.translation import gettext as _

from failures.maintenance.schedule import READINGS, Range


def out_of_range(readings: Mapping[str, float], instrument: str) -> dict[str, Range]:
    ranges = {name: READINGS[name].range_for(instrument) for name in readings}
    return {name: it for name, it in ranges.items() if it and not it.least <= readings[name] <= it.most}


def range_in_words(allowed: Range) -> str:
    blanks = allowed._asdict()
    return (
        _("%(least)s to %(most)s (%(source)s)") % blanks
        if allowed.least
        else _("at most %(most)s (%(source)s)") % blanks
    )


def flags(readings: Mapping[str, float], instrument: str) -> list[str]:
    return [
        _("Out of range. %(reading)s: %(value)s; should be %(range)s")
        % {"reading": gettext(READINGS[name].label), "value": f"{readings[name]:g}", "range": range_in_words(allowed)}
        for name, allowed in out_of_range(readings, instrument).items()
    ]
