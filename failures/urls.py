from django.urls import path
from django.utils.translation import gettext_lazy as _

from failures.api import views as api
from failures.models.records import READERS
from failures.pages import disconnections, figures, home, inbox, instruments, record
from failures.steps import S_AND_T
from register.web import menu

menu.add(30, "failures", _("Failures"), READERS, home_of=S_AND_T)
menu.add(32, "instruments", _("Instruments"), S_AND_T)
menu.add(60, "messages", _("Messages"), READERS)

urlpatterns = [
    path("api/v1/failures", api.Failures.as_view(), name="api-failures"),
    path("api/v1/failures/<int:failure_id>", api.OneFailure.as_view(), name="api-failure"),
    path("api/v1/failures/<int:failure_id>/events", api.Events.as_view(), name="api-failure-events"),
    path("api/v1/disconnections", api.Disconnections.as_view(), name="api-disconnections"),
    path("api/v1/messages", api.Messages.as_view(), name="api-messages"),
    path("api/v1/messages/<int:message_id>/read", api.Read.as_view(), name="api-message-read"),
    path("failures", home.page, name="failures"),
    path("failures/open", home.open_failures, name="failures-open"),
    path("failures/banner", home.banner, name="failure-banner"),
    path("failures/report", home.report, name="failure-report"),
    path("failures/figures", figures.page, name="failure-figures"),
    path("failures/<int:failure_id>", record.page, name="failure"),
    path("disconnections", disconnections.page, name="disconnections"),
    path("instruments", instruments.listing, name="instruments"),
    path("instruments/<slug:section_id>/<slug:station>", instruments.page, name="instrument"),
    path("messages", inbox.received, name="messages"),
    path("messages/sent", inbox.sent, name="messages-sent"),
    path("messages/<int:message_id>/telephoned", inbox.telephoned, name="message-telephoned"),
]
