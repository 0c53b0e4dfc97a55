from django.urls import path
from django.utils.translation import gettext_lazy as _

from office.models import OFFICERS
from office.timeline import api, pages
from register.web import menu

menu.add(16, "timeline", _("Timeline"), OFFICERS)

urlpatterns = [
    path("office/timeline", pages.timeline, name="timeline"),
    path("office/replay", pages.replay, name="replay"),
    path("api/v1/timeline", api.Timeline.as_view(), name="api-timeline"),
    path("api/v1/timeline.pdf", api.TimelinePdf.as_view(), name="api-timeline-pdf"),
]
