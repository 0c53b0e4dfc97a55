import io

from django import forms
from django.http import FileResponse, Http404, HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from register.administration import scope
from register.importing import templates
from register.importing.gates import Gates
from register.importing.plan import Plan, import_file
from register.importing.running_lines import RunningLines
from register.importing.sections import Sections
from register.importing.staff import People
from register.limits import LARGEST_FILE
from register.web.access import staff_of

PLANS: dict[str, type[Plan]] = {}
KINDS: list[tuple[str, object]] = []
SHOWN = 500  # problems, questions or changes
_ANSWER = "choose:"


def offer(kind: str, label: object, plan: type[Plan]) -> None:
    """Puts a kind of file on the page, with its templates, its preview and its choices."""
    PLANS[kind] = plan
    KINDS.append((kind, label))


offer("sections", _("Sections"), Sections)
offer("staff", _("Staff"), People)
offer("gates", _("Level crossing gates"), Gates)
offer("running_lines", _("Running lines"), RunningLines)


class UploadForm(forms.Form):
    kind = forms.ChoiceField(label=_("The file holds"), choices=lambda: KINDS)
    file = forms.FileField(
        label=_("CSV file or .xlsx workbook"),
        allow_empty_file=True,  # the reader says so in its own words
        widget=forms.FileInput({"accept": ".csv,.tsv,.txt,.xlsx", "data-largest": LARGEST_FILE}),
    )


@scope.admin_page
def upload(request: HttpRequest) -> HttpResponseBase:
    if "template" in request.GET:
        return _template(request.GET.get("kind", ""), request.GET["template"])
    initial = {"kind": request.GET.get("kind")}
    form = UploadForm(scope.posted(request), request.FILES or None, initial=initial, label_suffix="")
    dry_run, outcome = "save" not in request.POST, None
    if form.is_valid():
        plan, file = PLANS[form.cleaned_data["kind"]], form.cleaned_data["file"]
        answers = {it.removeprefix(_ANSWER): str(request.POST[it]) for it in request.POST if it.startswith(_ANSWER)}
        outcome = import_file(plan, file, staff_of(request), dry_run=dry_run, answers=answers)
    columns = [(kind, label, PLANS[kind].columns) for kind, label in KINDS]
    context = {"form": form, "outcome": outcome, "dry_run": dry_run, "shown": SHOWN, "columns_of": columns}
    return render(request, "register/administration/upload.html", context)


def _template(kind: str, ending: str) -> FileResponse:
    if kind not in PLANS or ending not in templates.WRITERS:
        raise Http404
    file = io.BytesIO()
    templates.WRITERS[ending](file, PLANS[kind].columns)
    file.seek(0)
    return FileResponse(file, as_attachment=True, filename=f"{kind}.{ending}")
