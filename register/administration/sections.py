from uuid import uuid4

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from register.administration import removal, scope
from register.administration.forms import CloseForm, NewSectionForm, RowForm, SectionForm, SplitForm, StationForm
from register.errors import Malformed, Refused
from register.models import Section, Station
from register.network import changes
from register.sections import presentation, recording
from register.web.access import staff_of


def _on_paper(section: Section) -> Station | None:
    return next(
        (section.station(it) for it, end in zip(section.ends, section.state.ends, strict=True) if end.on_paper), None
    )


def _tell(request: HttpRequest, form: RowForm, done: str) -> None:
    messages.success(request, done)
    for note in form.notes:
        messages.warning(request, note)


@scope.admin_page
def listing(request: HttpRequest) -> HttpResponse:
    rows = [(section, _on_paper(section)) for section in scope.sections(request).order_by("closed", "id")]
    return render(request, "register/administration/sections.html", {"rows": rows})


@scope.admin_page
def add(request: HttpRequest) -> HttpResponse:
    beside = scope.sections(request).filter(pk=request.GET.get("beside", "").replace("\x00", " "))
    initial = beside.values("up_from", "up_to", "rule_book", "km").first()
    form = NewSectionForm(scope.posted(request), staff_of(request), initial=initial)
    if not form.save():
        return render(request, "register/administration/form.html", {"form": form, "title": _("Add a section")})
    _tell(request, form, _("The section is added."))
    return redirect("admin-sections")


@scope.admin_page
def edit(request: HttpRequest, section_id: str) -> HttpResponse:
    section = scope.section(request, section_id)
    if section.closed:
        closing = presentation.Seen(section.entries.get(seq=section.seq), None)
        return render(request, "register/administration/closed_section.html", {"section": section, "closing": closing})
    form = SectionForm(scope.posted(request), staff_of(request), initial=vars(section))
    if form.save(
        up_from=section.up_from_id, up_to=section.up_to_id, up_from_name="", up_to_name="", track=section.track
    ):
        _tell(request, form, _("Saved."))
        return redirect("admin-section", section.id)
    context = {"section": section, "form": form, "on_paper": _on_paper(section), "request_id": uuid4()}
    context["stations"] = [section.up_from, section.up_to]
    return render(request, "register/administration/section.html", context)


@scope.admin_page
def split(request: HttpRequest, section_id: str) -> HttpResponse:
    section = scope.section(request, section_id)
    if section.closed:
        return redirect("admin-section", section.id)
    form = SplitForm(scope.posted(request), staff_of(request), section)
    if form.save():
        _tell(request, form, _("The section is split. Post Station Masters to the new station, and set running times."))
        return redirect("admin-sections")
    about = _("It is closed with a red entry, and two sections with the same instrument take its place.")
    page = {"title": _("Split %(section)s") % {"section": section}, "about": about, "button": _("Split this section")}
    return render(request, "register/administration/form.html", {"form": form, **page})


@scope.admin_page
def close(request: HttpRequest, section_id: str) -> HttpResponse:
    section, form = scope.section(request, section_id), CloseForm(scope.posted(request))
    if section.closed:
        return redirect("admin-section", section.id)
    if form.is_valid():
        try:
            entry = changes.close_section(section.id, form.cleaned_data["reason"], staff_of(request))
        except Refused as error:
            form.add_error(None, error.message)
        else:
            messages.success(request, _("Recorded as entry %(seq)s.") % {"seq": entry.seq})
            if notice := changes.gates_notice(section):
                messages.warning(request, notice)
            return redirect("admin-section", section.id)
    about = _("A red entry ends its register. Its books stay readable, and it leaves the consoles and the board.")
    page = {"title": _("Close %(section)s") % {"section": section}, "about": about, "button": _("Close this section")}
    return render(request, "register/administration/form.html", {"form": form, **page})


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
        about = _("This makes a red entry in each of its registers. Earlier pages and forms keep the old name.")
        return render(request, "register/administration/form.html", {"form": form, "title": title, "about": about})
    messages.success(request, _("Saved."))
    return redirect("admin-sections")
