"""The two sides of the register's page."""

from django import template
from django.utils.translation import gettext as _

register = template.Library()


@register.filter
def side_of(origin: str, station: str) -> str:
    """What trains that leave `origin` are in the book of `station`, as `daybook.Row.side` names it."""
    return "going" if origin == station else "coming"


@register.filter
def side_title(side: str) -> str:
    return _("Train Going To") if side == "going" else _("Train Coming From")
