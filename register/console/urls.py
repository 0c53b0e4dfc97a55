from django.urls import path
from django.utils.translation import gettext_lazy as _

from register.console import dialogs, handover, posts, submissions, views
from register.models import Role
from register.web import menu

DESK = "console/<slug:section_id>/<slug:station>"

urlpatterns = [
    path("console", views.console, name="console"),
    path("console/catch-up", views.console, {"late": True}, name="catch-up"),
    path("console/feed", views.feed, name="console-feed"),
    path("console/watch", views.watch, name="console-watch"),
    path("console/take-charge", handover.relieve, {"action": "take_charge"}, name="take-charge"),
    path("console/hand-over", handover.relieve, {"action": "hand_over"}, name="hand-over"),
    path(f"{DESK}/panel", views.panel, name="console-panel"),
    path(f"{DESK}/register", views.register, name="console-register"),
    path(f"{DESK}/menu", dialogs.menu, name="console-menu"),
    path(f"{DESK}/step", dialogs.step, name="console-step"),
    path(f"{DESK}/record", submissions.record, name="console-record"),
    path(f"{DESK}/outcome", submissions.outcome, name="console-outcome"),
    path("steps", posts.record_a_step, name="steps"),
    path("steps/feed", posts.feed, name="steps-feed"),
]

menu.add(10, "console", _("Console"), [Role.STATION_MASTER], home_of=[Role.STATION_MASTER])
menu.add(80, "steps", _("Record a step"), posts.POSTS)
