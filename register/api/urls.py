from django.urls import path
from drf_spectacular.views import SpectacularJSONAPIView

from register.api import manual, views

urlpatterns = [
    path("docs", manual.page, name="api-docs"),
    path("schema", SpectacularJSONAPIView.as_view(), name="api-schema"),
    path("sections", views.Sections.as_view(), name="api-sections"),
    path("sections/<slug:section_id>", views.OneSection.as_view(), name="api-section"),
    path("sections/<slug:section_id>/entries", views.Entries.as_view(), name="api-entries"),
    path("sections/<slug:section_id>/attempts", views.Attempts.as_view(), name="api-attempts"),
]
