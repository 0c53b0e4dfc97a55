from django.urls import path
from django.utils.translation import gettext_lazy as _

from office.api import exceptions as exceptions_api
from office.api import exports as exports_api
from office.api import failure_position as position_api
from office.api import registers as registers_api
from office.models import OFFICERS
from office.pages import exceptions, exports, failure_position, notes, search
from register.models import Role
from register.web import menu

menu.add(12, "office", _("Office"), OFFICERS, home_of=OFFICERS)
menu.add(40, "office-find", _("Forms"), [Role.STATION_MASTER])
menu.add(42, "office-follow-up", _("Exceptions"), [Role.STATION_MASTER])

urlpatterns = [
    path("office", exceptions.home, name="office"),
    path("office/exceptions", exceptions.report, name="office-exceptions"),
    path("exceptions", notes.follow_up, name="office-follow-up"),
    path("exceptions/<int:flag_id>", notes.line, name="office-line"),
    path("office/failure-position", failure_position.page, name="office-failure-position"),
    path("office/exports", exports.page, name="office-exports"),
    path("office/exports/<uuid:export_id>/file", exports.file, name="office-export-file"),
    path("office/exports/<uuid:export_id>/remove", exports.remove, name="office-export-remove"),
    path("office/inquiry", exports.inquiry, name="office-inquiry"),
    path("forms", search.find, name="office-find"),
    path("api/v1/exceptions", exceptions_api.Exceptions.as_view(), name="api-exceptions"),
    path("api/v1/exceptions/own", exceptions_api.StationExceptions.as_view(), name="api-own-exceptions"),
    path("api/v1/exceptions/<int:flag_id>", exceptions_api.OneException.as_view(), name="api-exception"),
    path("api/v1/exceptions/<int:flag_id>/notes", exceptions_api.Notes.as_view(), name="api-exception-notes"),
    path("api/v1/failure-position/<slug:day>", position_api.Position.as_view(), name="api-failure-position"),
    path("api/v1/failure-position/<slug:day>.pdf", position_api.PositionPdf.as_view(), name="api-failure-position-pdf"),
    path("api/v1/exception-reports", exceptions_api.Reports.as_view(), name="api-reports"),
    path("api/v1/exception-reports/<slug:day>", exceptions_api.OneReport.as_view(), name="api-report"),
    path("api/v1/exception-reports/<slug:day>.pdf", exceptions_api.ReportPdf.as_view(), name="api-report-pdf"),
    path("api/v1/exports", exports_api.Exports.as_view(), name="api-exports"),
    path("api/v1/exports/<uuid:export_id>", exports_api.OneExport.as_view(), name="api-export"),
    path("api/v1/exports/<uuid:export_id>/file", exports_api.ExportFile.as_view(), name="api-export-file"),
    path("api/v1/registers", registers_api.Registers.as_view(), name="api-registers"),
]
