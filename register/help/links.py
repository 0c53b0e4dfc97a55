"""The address of an action's card, for the pages that send a reader to it."""

from django.urls import reverse

from interlock import RULES


def card_url(action: str, code: str = "") -> str:
    """With a refusal's code, it opens at that condition. What is not an action has no card."""
    if action not in RULES:
        return ""
    return reverse("rule-card", args=[action]) + (f"#{code}" if code else "")
