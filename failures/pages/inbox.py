from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from failures.messages import delivery_status, inbox
from failures.models import Message
from failures.models.records import READERS
from register import clock
from register.errors import NotFound
from register.models import Role
from register.web.access import page_for, staff_of

PAGE = 25


@page_for(*READERS)
@require_safe
def received(request: HttpRequest) -> HttpResponse:
    staff = staff_of(request)
    page = Paginator(inbox.of(staff).select_related("message__failure").order_by("-pk"), PAGE).get_page(
        request.GET.get("page")
    )
    rows = [(it, bool(it.message.failure and it.message.failure.shows_to(staff))) for it in page]
    inbox.mark_read(staff, [it.message_id for it in page if not it.read_at])
    return render(request, "failures/inbox.html", {"page": page, "rows": rows})


@page_for(*READERS)
@require_safe
def sent(request: HttpRequest) -> HttpResponse:
    """What has gone out from a person's stations or division, with the status of each."""
    staff = staff_of(request)
    scope = {"station__in": staff.stations} if staff.stations else {"division": staff.division_id}
    found = delivery_status.with_deliveries(Message.objects.filter(**scope).order_by("-pk"))
    page = Paginator(found, PAGE).get_page(request.GET.get("page"))
    return render(
        request, "failures/sent.html", {"page": page, "sent": [(it, delivery_status.unreached(it)) for it in page]}
    )


@page_for(Role.STATION_MASTER)
@require_POST
def telephoned(request: HttpRequest, message_id: int) -> HttpResponse:
    """Notes that a message with no failure was telephoned. A failure's messages use its `telephone` step."""
    staff = staff_of(request)
    own = Message.objects.filter(pk=message_id, station__in=staff.stations, failure=None)
    if not own.exists():
        raise NotFound("no_such_message", _("Your station has sent no such message."))
    own.filter(telephoned_at=None).update(telephoned_at=clock.now(), telephoned_by=staff.name)
    messages.success(request, _("Told by telephone"))
    return redirect("failures")
