from django.urls import include, path
from django.views.i18n import set_language

from register import views
from register.inquiry.views import InquiryExport

urlpatterns = [
    path("", views.home, name="home"),
    path("", include("register.console.urls")),
    path("", include("register.accounts.urls")),
    path("admin/", include("register.administration.urls")),
    path("", include("register.book.urls")),
    path("", include("register.board.urls")),
    path("", include("register.timings.urls")),
    path("", include("register.help.urls")),
    path("", include("register.stations.urls")),
    path("api/v1/sections/<slug:section_id>/inquiry", InquiryExport.as_view(), name="api-inquiry"),
    path("healthz", views.healthz, name="healthz"),
    path("language", set_language, name="language"),
]
