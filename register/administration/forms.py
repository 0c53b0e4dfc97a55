"""Each form is one row of an import file, so the page and the command cannot disagree about what is allowed."""

from typing import Any, ClassVar

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from interlock import INSTRUMENTS, RULE_BOOKS
from register import parsers
from register.importing.plan import Plan, import_rows
from register.importing.sections import Sections, Stations
from register.importing.staff import People
from register.importing.table import Row
from register.models import Division, Role, Section, Staff, Station


class RowForm(forms.Form):
    plan: ClassVar[type[Plan]]

    def __init__(self, data: Any, admin: Staff | None, **options: Any) -> None:
        super().__init__(data, label_suffix="", **options)
        self.admin = admin

    def save(self, **fixed: str) -> bool:
        """Says whether it was saved. If not, the reasons are among the form's errors."""
        if not self.is_valid():
            return False
        cells = {name: str(value) for name, value in self.cleaned_data.items()} | fixed
        if self.admin and "division" in self.plan.columns:
            cells["division"] = self.admin.division_id
        for problem in import_rows(self.plan, [Row(1, cells)], self.admin).problems:
            if problem.column in self.fields:
                self.add_error(problem.column, gettext("This %(problem)s.") % {"problem": problem.text})
            else:
                self.add_error(None, f"{problem.column} {problem.text}".strip())
        return not self.errors


class PersonForm(RowForm):
    plan = People
    name = forms.CharField(label=_("Name"))
    role = forms.ChoiceField(label=_("Post"), choices=Role.choices)
    stations = forms.CharField(
        label=_("Stations"),
        required=False,
        help_text=_("Codes with spaces between. Empty means the whole division; a Station Master needs at least one."),
    )
    email = forms.CharField(label=_("E-mail"), required=False)
    phone = forms.CharField(label=_("Phone"), required=False)
    in_service = forms.BooleanField(
        label=_("In service"),
        required=False,
        help_text=_("Clearing this signs the person out at once, and ends their password and tokens."),
    )


class NewPersonForm(PersonForm):
    staff_id = forms.CharField(label=_("Staff ID"), help_text=_("It is written in every entry, and cannot change."))
    in_service = None  # type: ignore[assignment]
    field_order = ["staff_id"]

    def clean_staff_id(self) -> str:
        staff_id = _as_read(People, "staff_id", self.cleaned_data["staff_id"])
        if Staff.objects.filter(staff_id__iexact=staff_id).exists():
            raise forms.ValidationError(gettext("Somebody already has that staff ID."))
        return staff_id


class FirstAdminForm(NewPersonForm):
    division = forms.CharField(
        label=_("Division"), help_text=_("Its code, as your files of sections and staff will give it.")
    )
    role = stations = email = phone = None  # type: ignore[assignment]
    field_order = ["division", "staff_id"]

    def clean_division(self) -> str:
        """A slip here would leave the administrator in an empty division, with no way to the real one."""
        code = _as_read(People, "division", self.cleaned_data["division"])
        known = list(Division.objects.values_list("code", flat=True))
        if known and code.upper() not in map(str.upper, known):
            message = gettext("The register has no such division. It has: %(known)s.")
            raise forms.ValidationError(message % {"known": ", ".join(known)})
        return code


class SectionForm(RowForm):
    plan = Sections
    instrument = forms.ChoiceField(
        label=_("Instrument"), choices=lambda: [(name, gettext(it.label)) for name, it in INSTRUMENTS.items()]
    )
    rule_book = forms.ChoiceField(
        label=_("Rule book"), choices=lambda: [(name, gettext(it.label)) for name, it in RULE_BOOKS.items()]
    )
    km = forms.CharField(label=_("Length in km"))
    passenger_minutes = forms.CharField(label=_("Running minutes, passenger"), required=False)
    goods_minutes = forms.CharField(
        label=_("Running minutes, goods"),
        required=False,
        help_text=_("They decide when a train is overdue. Left empty, they are worked out from the length."),
    )


class NewSectionForm(SectionForm):
    up_from = forms.CharField(label=_("Station that Up trains leave"), help_text=_("Its code."))
    up_from_name = forms.CharField(label=_("Its name, if it is new"), required=False)
    up_to = forms.CharField(label=_("Station that Up trains reach"), help_text=_("Its code."))
    up_to_name = forms.CharField(label=_("Its name, if it is new"), required=False)
    field_order = ["up_from", "up_from_name", "up_to", "up_to_name"]

    def clean(self) -> None:
        codes = {end: _as_read(Sections, end, self.cleaned_data.get(end, "")) for end in ("up_from", "up_to")}
        if Section.objects.filter(**codes).exists():
            self.add_error("up_to", gettext("That section is already in the register."))
        for end, code in codes.items():
            # Here a known code with another name is more likely a slip in the code than a renaming.
            name = parsers.plain(self.cleaned_data.get(f"{end}_name", ""))
            if name and (known := Station.objects.filter(pk=code).exclude(name=name).first()):
                message = gettext("%(code)s is %(name)s. Check the code, or leave the name empty.")
                self.add_error(f"{end}_name", message % {"code": code, "name": known.name})


class StationForm(RowForm):
    plan = Stations
    name = forms.CharField(label=_("Name"))


def _as_read(plan: type[Plan], column: str, cell: str) -> str:
    """As the import will read it. A bad value is left for the import to explain."""
    try:
        return str(plan.columns[column].read(cell))
    except ValueError:
        return cell
