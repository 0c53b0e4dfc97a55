from datetime import datetime, timedelta
from typing import Any
from uuid import uuid4

from django import template
from django.utils.html import format_html
from django.utils.translation import gettext as _

from register import clock
from register.api.shapes import form_url

register = template.Library()
register.filter("form_url", form_url)


@register.filter
def stamp(moment: datetime | None) -> str:
    return f"{clock.whole_minute(moment):%d-%m-%Y %H:%M}" if moment else ""


@register.filter
def span(length: timedelta | None) -> str:
    """In its two largest units."""
    if length is None:
        return "–"
    hours, minutes = divmod(round(length.total_seconds() / 60), 60)
    days, hours = divmod(hours, 24)
    parts = {"days": days, "hours": hours, "minutes": minutes}
    if days:
        return _("%(days)s d %(hours)s h") % parts
    return _("%(hours)s h %(minutes)s min") % parts if hours else _("%(minutes)s min") % parts


@register.simple_tag(takes_context=True)
def once_only(context: Any) -> str:
    """What every form that writes needs: its CSRF token, and an id that makes a second press harmless."""
    hidden = '<input type="hidden" name="csrfmiddlewaretoken" value="{}"><input type="hidden" name="id" value="{}">'
    return format_html(hidden, context.get("csrf_token", ""), uuid4())
