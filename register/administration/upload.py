from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from register.administration import scope
from register.importing.plan import Plan, import_file
from register.importing.sections import Sections
from register.importing.staff import People
from register.limits import LARGEST_FILE
from register.web.access import staff_of

PLANS: dict[str, type[Plan]] = {"sections": Sections, "staff": People}
KINDS = [("sections", _("Sections")), ("staff", _("Staff"))]
SHOWN = 500  # problems or changes


class UploadForm(forms.Form):
    kind = forms.ChoiceField(label=_("The file holds"), choices=KINDS)
    file = forms.FileField(
        label=_("CSV file or .xlsx workbook"),
        allow_empty_file=True,  # the reader says so in its own words
        widget=forms.FileInput({"accept": ".csv,.tsv,.txt,.xlsx", "data-largest": LARGEST_FILE}),
    )


@scope.admin_page
def upload(request: HttpRequest) -> HttpResponse:
    initial = {"kind": request.GET.get("kind")}
    form = UploadForm(scope.posted(request), request.FILES or None, initial=initial, label_suffix="")
    dry_run, outcome = "save" not in request.POST, None
    if form.is_valid():
        plan, file = PLANS[form.cleaned_data["kind"]], form.cleaned_data["file"]
        outcome = import_file(plan, file, staff_of(request), dry_run=dry_run)
    columns = [(label, PLANS[kind].columns) for kind, label in KINDS]
    context = {"form": form, "outcome": outcome, "dry_run": dry_run, "shown": SHOWN, "columns_of": columns}
    return render(request, "register/administration/upload.html", context)
