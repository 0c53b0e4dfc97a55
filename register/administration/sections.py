from uuid import uuid4

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from register.administration import removal, scope
from register.administration.forms import NewSectionForm, SectionForm, StationForm
from register.errors import Malformed, Refused
from register.models import Section, Station
from register.sections import recording
from register.web.access import staff_of


def _on_paper(section: Section) -> Station | None:
    return next(
        (section.station(it) for it, end in zip(section.ends, section.state.ends, strict=True) if end.on_paper), None
    )


@scope.admin_page
def listing(request: HttpRequest) -> HttpResponse:
    rows = [(section, _on_paper(section)) for section in scope.sections(request)]
    return render(request, "register/administration/sections.html", {"rows": rows})


@scope.admin_page
def add(request: HttpRequest) -> HttpResponse:
    form = NewSectionForm(scope.posted(request), staff_of(request))
    if not form.save():
        return render(request, "register/administration/form.html", {"form": form, "title": _("Add a section")})
    messages.success(request, _("The section is added."))
    return redirect("admin-sections")


@scope.admin_page
def edit(request: HttpRequest, section_id: str) -> HttpResponse:
    section = scope.section(request, section_id)
    form = SectionForm(scope.posted(request), staff_of(request), initial=vars(section))
    if form.save(up_from=section.up_from_id, up_to=section.up_to_id, up_from_name="", up_to_name=""):
        messages.success(request, _("Saved."))
        return redirect("admin-section", section.id)
    context = {"section": section, "form": form, "on_paper": _on_paper(section), "request_id": uuid4()}
    context["stations"] = [section.up_from, section.up_to]
    return render(request, "register/administration/section.html", context)


@scope.admin_page
@require_POST
def paper(request: HttpRequest, section_id: str) -> HttpResponse:
    """An entry like any other: the interlock decides it, and both stations see it in red."""
    section = scope.section(request, section_id)
    data = {name: request.POST.get(name) for name in ("id", "end", "reason")}
    data |= {"station": data["end"], "action": "leave_paper" if "back" in request.POST else "keep_on_paper"}
    try:
        entry = recording.record(staff_of(request), section.id, data)
    except (Malformed, Refused) as error:
        messages.error(request, error.message)
    else:
        messages.success(request, _("Recorded as entry %(seq)s.") % {"seq": entry.seq})
    return redirect("admin-section", section.id)


@scope.admin_page
@require_POST
def remove(request: HttpRequest, section_id: str) -> HttpResponse:
    section = scope.section(request, section_id)
    try:
        removal.remove_unused(section, staff_of(request))
    except Refused as error:
        messages.error(request, error.message)
        return redirect("admin-section", section.id)
    messages.success(request, _("The section is removed."))
    return redirect("admin-sections")


@scope.admin_page
def rename_station(request: HttpRequest, station: str) -> HttpResponse:
    found = get_object_or_404(scope.stations(request), pk=station.upper())
    form = StationForm(scope.posted(request), staff_of(request), initial={"name": found.name})
    if not form.save(code=found.code):
        title = _("Rename %(station)s") % {"station": found}
        return render(request, "register/administration/form.html", {"form": form, "title": title})
    messages.success(request, _("Saved."))
    return redirect("admin-sections")
