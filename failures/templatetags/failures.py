from collections.abc import Iterable
from datetime import datetime, timedelta
from html import escape
from typing import Any
from uuid import uuid4

from django import template
from django.core.paginator import Page
from django.utils.html import format_html
from django.utils.safestring import mark_safe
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
    """To the minute, and in hours however long, so that it agrees with the minutes in a PDF or an export."""
    if length is None:
        return "–"
    hours, minutes = divmod(round(length.total_seconds() / 60), 60)
    parts = {"hours": hours, "minutes": minutes}
    return _("%(hours)s h %(minutes)s min") % parts if hours else _("%(minutes)s min") % parts


@register.filter
def options(codes: Iterable[str], chosen: str | None) -> str:
    """A loop in the template is slow over a division's hundreds of codes."""
    return mark_safe("".join(f"<option{' selected' * (it == chosen)}>{escape(it)}</option>" for it in codes))


@register.simple_tag(takes_context=True)
def once_only(context: Any) -> str:
    """What every form that writes needs: its CSRF token, and an id that makes a second press harmless."""
    hidden = '<input type="hidden" name="csrfmiddlewaretoken" value="{}"><input type="hidden" name="id" value="{}">'
    return format_html(hidden, context.get("csrf_token", ""), uuid4())


@register.inclusion_tag("failures/more.html", takes_context=True)
def more(context: Any, page: Page[Any], name: str) -> dict[str, Any]:
    """The pager of a list that is not in order of time. `name` is its parameter, and the id to come back to."""

    def link(number: int) -> str:
        query = context["request"].GET.copy()
        query[name] = str(number)
        return f"?{query.urlencode()}#{name}"

    return {"page": page, "before": link(page.number - 1), "after": link(page.number + 1)}
