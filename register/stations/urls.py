from django.urls import path
from django.utils.translation import gettext_lazy as _

from register.models import Role
from register.stations import api, handover, views
from register.web import menu

urlpatterns = [
    path("api/v1/stations/<slug:code>", api.OneStation.as_view(), name="api-station"),
    path("api/v1/stations/<slug:code>/entries", api.Entries.as_view(), name="api-station-entries"),
    path("api/v1/stations/<slug:code>/attempts", api.Attempts.as_view(), name="api-station-attempts"),
    path("station", views.station, name="station"),
    path("station/lines", views.lines, name="station-lines"),
    path("station/take-charge", handover.relieve, {"action": "take_charge"}, name="station-take-charge"),
    path("station/hand-over", handover.relieve, {"action": "hand_over"}, name="station-hand-over"),
    path("station/private-numbers", views.pn_log, name="station-pn-log"),
    path("train", views.train, name="train"),
]

menu.add(15, "station", _("Station"), [Role.STATION_MASTER, Role.INSPECTOR])
