from datetime import datetime

from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter
from rest_framework.request import Request

from office.filters import LONGEST_DAYS, USUAL_DAYS
from office.models import OFFICERS
from register import clock
from register.errors import Forbidden
from register.models import Staff
from register.web.access import staff_of

SEARCH = {
    "since": f"The first day, such as 2026-01-31 or 31/01/2026. By default the period is {USUAL_DAYS} days.",
    "until": f"The last day; by default today. A period has at most {LONGEST_DAYS} days.",
    "station": "A code or a name.",
    "section": "Its id.",
    "train": "Its number or name.",
}
SEARCH_PARAMETERS = [OpenApiParameter(name, str, description=meaning) for name, meaning in SEARCH.items()]


def officer(request: Request, roles: tuple[str, ...] = OFFICERS) -> Staff:
    if staff_of(request).role not in roles:
        raise Forbidden("not_your_role", _("This is not for your post."))
    return staff_of(request)


def instant(moment: datetime | None) -> str | None:
    return moment.astimezone(clock.IST).isoformat() if moment else None
