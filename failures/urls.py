from django.urls import path

from failures.api import views as api
from failures.pages import banner

urlpatterns = [
    path("api/v1/failures", api.Failures.as_view(), name="api-failures"),
    path("api/v1/failures/<int:failure_id>", api.OneFailure.as_view(), name="api-failure"),
    path("api/v1/failures/<int:failure_id>/events", api.Events.as_view(), name="api-failure-events"),
    path("api/v1/messages", api.Messages.as_view(), name="api-messages"),
    path("api/v1/messages/<int:message_id>/read", api.Read.as_view(), name="api-message-read"),
    path("failures/banner", banner.banner, name="failure-banner"),
]
