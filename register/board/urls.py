from django.urls import path
from django.utils.translation import gettext_lazy as _

from register.board import views
from register.models import Role
from register.web import menu

menu.add(15, "board", _("Board"), views.ROLES, home_of=[Role.CONTROLLER])

urlpatterns = [path("board", views.board, name="board")]
