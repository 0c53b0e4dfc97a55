from django.urls import path
from django.utils.translation import gettext_lazy as _

from register.help import views
from register.models import Role
from register.web import menu

urlpatterns = [
    path("help/rules", views.index, name="rule-cards"),
    path("help/rules/<slug:action>", views.card, name="rule-card"),
]

menu.add(95, "rule-cards", _("Rules"), Role.values)
