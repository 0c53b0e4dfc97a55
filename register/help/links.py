"""The address of an action's card, for the pages that send a reader to it."""

from django.urls import reverse

from interlock import RULES, station

OF_A_STATION = "station-"  # a station and a section both have a `hand_over`


def card_url(action: str, code: str = "") -> str:
    """With a refusal's code, it opens at that condition. What is not an action has no card."""
    if action not in RULES:
        return ""
    return reverse("rule-card", args=[action]) + (f"#{code}" if code else "")


def station_card_url(action: str, code: str = "") -> str:
    """The same, for an action of a station's own log."""
    if action not in station.RULES:
        return ""
    return reverse("rule-card", args=[OF_A_STATION + action]) + (f"#{code}" if code else "")
