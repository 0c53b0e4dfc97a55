from django.urls import path
from django.utils.translation import gettext_lazy as _

from register.book import views
from register.models import Role
from register.web import menu

menu.add(20, "book", _("Register"), [role for role in Role.values if role != Role.MAINTAINER])

urlpatterns = [
    path("register", views.page, name="book"),
    path("register/private-numbers", views.pn_log, name="book-pn-log"),
    path("register/search", views.search, name="book-search"),
]
