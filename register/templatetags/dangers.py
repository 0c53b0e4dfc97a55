from django import template
from django.utils.translation import gettext

from interlock.fields import DANGER_BELLS

register = template.Library()


@register.simple_tag
def danger_bells() -> list[tuple[str, str, str]]:
    """Each danger signal's code, the key that sends it, and its meaning."""
    return [(code, code[-1], gettext(meaning)) for code, meaning in DANGER_BELLS.items()]
