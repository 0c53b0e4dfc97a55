from contextlib import ExitStack
from datetime import date

from django.http import FileResponse
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.views import APIView

from interlock.citations import OWN_POLICY
from register import parsers
from register.api import schema
from register.checkpoints import Contradiction
from register.errors import Forbidden, Malformed, Refused
from register.inquiry import writing
from register.models import Role
from register.sections import permissions
from register.storage import scratch_file
from register.web.access import staff_of

LONGEST_DAYS = 31
MEDIA_TYPE = "application/octet-stream"


class InquiryExport(APIView):
    @extend_schema(
        operation_id="inquiry_export",
        summary="A signed extract of a section's log, for an inquiry",
        description=f"For inspectors and the DRM office; at most {LONGEST_DAYS} days. `tsr check_inquiry` checks it.",
        parameters=[OpenApiParameter(name, OpenApiTypes.DATE, required=True) for name in ("from", "to")],
        responses={(200, MEDIA_TYPE): OpenApiTypes.BINARY, **schema.errors(400, 403, 404, 409)},
    )
    def get(self, request: Request, section_id: str) -> FileResponse:
        staff = staff_of(request)
        section = permissions.section_for(staff, section_id)
        if staff.role not in (Role.INSPECTOR, Role.DRM_OFFICE):
            raise Forbidden("not_your_role", _("An inquiry export is for inspectors and the DRM office."))
        first, last = _day(request, "from"), _day(request, "to")
        if (last - first).days >= LONGEST_DAYS:
            raise Malformed("to", _("makes a period of more than %(days)d days") % {"days": LONGEST_DAYS})
        with ExitStack() as on_failure:
            file = on_failure.enter_context(scratch_file())
            try:
                writing.write(file, section, first, last)
            except Contradiction as fault:
                message = _("The register does not hold: %(fault)s. Tell the IT cell.") % {"fault": fault}
                raise Refused("register_contradicted", message, rule=OWN_POLICY) from None
            on_failure.pop_all()  # the response closes the file
        file.seek(0)
        return FileResponse(
            file, content_type=MEDIA_TYPE, as_attachment=True, filename=f"{section}_{first}_{last}.jsonl"
        )


def _day(request: Request, name: str) -> date:
    try:
        return parsers.day(request.query_params.get(name, ""))
    except ValueError as error:
        raise Malformed(name, str(error)) from None
