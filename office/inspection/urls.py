from django.urls import path
from django.utils.translation import gettext_lazy as _

from office.inspection import pages
from office.models import OFFICERS
from register.web import menu

menu.add(17, "inspection", _("Inspection"), OFFICERS)

urlpatterns = [path("office/station", pages.station, name="inspection")]
