from typing import Any

from django.http import HttpRequest
from django.utils.html import format_html_join
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from office.filters import FlagSearch, FormSearch
from office.models import OFFICERS
from register.errors import Malformed, Rejected
from register.models import Station
from register.web.access import staff_of

LINES_ON_A_PAGE = 40
TABS = {
    "office": gettext_lazy("Overview"),
    "office-exceptions": gettext_lazy("Exception report"),
    "office-follow-up": gettext_lazy("Explanations"),
    "office-failure-position": gettext_lazy("Failure position"),
    "office-find": gettext_lazy("Forms and registers"),
    "office-exports": gettext_lazy("Exports"),
}


def frame(request: HttpRequest) -> dict[str, Any]:
    """What office/base.html needs."""
    staff = staff_of(request)
    sections = staff.sections()
    stations = Station.objects.filter(pk__in=sections.values("up_from")) | Station.objects.filter(
        pk__in=sections.values("up_to")
    )
    options = format_html_join("", '<option value="{}">{}</option>', stations.values_list("code", "name"))
    return {"tabs": TABS if staff.role in OFFICERS else {}, "station_options": options}


def in_words(error: Rejected) -> str:
    """Names a field by its label on the page, not by its name in the API."""
    field = {**FormSearch.base_filters, **FlagSearch.base_filters}.get(error.field)
    if field and isinstance(error, Malformed):
        return _("%(label)s: %(problem)s.") % {"label": field.label, "problem": error.problem.rstrip(".")}
    return error.on_a_page
