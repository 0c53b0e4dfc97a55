"""Each form is one row of an import file, so the page and the command cannot disagree about what is allowed."""

from collections.abc import Iterable
from typing import Any, ClassVar

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from interlock import INSTRUMENTS, RULE_BOOKS
from interlock.fields import FIELDS
from register import parsers
from register.importing.plan import Plan, import_rows
from register.importing.sections import Sections, Stations
from register.importing.staff import People
from register.importing.table import Row
from register.models import Division, Role, Section, Staff, Station
from register.models.network import Kilometres


class RowForm(forms.Form):
    plan: ClassVar[type[Plan]]

    def __init__(self, data: Any, admin: Staff | None, **options: Any) -> None:
        super().__init__(data, label_suffix="", **options)
        self.admin = admin
        self.notes: list[str] = []  # what the administrator must be told once it is saved

    def save(self, **fixed: str) -> bool:
        """Says whether it was saved. If not, the reasons are among the form's errors."""
        if not self.is_valid():
            return False
        return self._import([{name: str(value) for name, value in self.cleaned_data.items()} | fixed])

    def _import(self, rows: Iterable[dict[str, str]]) -> bool:
        own = {"division": self.admin.division_id} if self.admin and "division" in self.plan.columns else {}
        outcome = import_rows(self.plan, [Row(it, cells | own) for it, cells in enumerate(rows, 1)], self.admin)
        for column, text in dict.fromkeys((it.column, it.text) for it in outcome.problems):
            if column in self.fields:
                self.add_error(column, gettext("This %(problem)s.") % {"problem": text})
            else:
                self.add_error(None, f"{column} {text}".strip())
        self.notes = outcome.notes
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
    up_km = forms.ChoiceField(
        label=_("Kilometres in the Up direction"),
        choices=Kilometres.choices,
        required=False,
        help_text=_("Caution orders list their cautions in the order of travel by this."),
    )
    route = forms.CharField(
        label=_("Route"), required=False, help_text=_("The routes that it is part of, with commas between.")
    )


class NewSectionForm(SectionForm):
    up_from = forms.CharField(label=_("Station that Up trains leave"), help_text=_("Its code."))
    up_from_name = forms.CharField(label=_("Its name, if it is new"), required=False)
    up_to = forms.CharField(label=_("Station that Up trains reach"), help_text=_("Its code."))
    up_to_name = forms.CharField(label=_("Its name, if it is new"), required=False)
    track = forms.CharField(
        label=_("Track"),
        required=False,
        help_text=_("Only for a further line between two stations, with an instrument of its own: 3RD, for example."),
    )
    replaces = forms.CharField(
        label=_("Sections that it replaces"), required=False, help_text=_("They are closed, and must be at rest.")
    )
    field_order = ["up_from", "up_from_name", "up_to", "up_to_name", "track"]

    def clean(self) -> None:
        codes = {end: _as_read(Sections, end, self.cleaned_data.get(end, "")) for end in ("up_from", "up_to")}
        track = _as_read(Sections, "track", self.cleaned_data.get("track", ""))
        if Section.objects.filter(**codes, track=track).exists():
            self.add_error("up_to", gettext("That section is already in the register. A further line needs a track."))
        for end, code in codes.items():
            _check_name(self, code, f"{end}_name")


class SplitForm(RowForm):
    """Two rows that replace one section. Its fields are named after the first row's columns."""

    plan = Sections
    up_to = forms.CharField(label=_("Code of the station between"))
    up_to_name = forms.CharField(label=_("Its name, if it is new"), required=False)
    km = forms.CharField(label=_("Its distance in km from the station that Up trains leave"))

    def __init__(self, data: Any, admin: Staff, section: Section) -> None:
        super().__init__(data, admin)
        self.section = section

    def clean_up_to(self) -> str:
        code, section = _as_read(Sections, "up_to", self.cleaned_data["up_to"]), self.section
        if code in section.ends:
            raise forms.ValidationError(gettext("That is an end of this section."))
        parts = (
            Section.id_of(section.up_from_id, code, section.track),
            Section.id_of(code, section.up_to_id, section.track),
        )
        if known := Section.objects.filter(pk__in=parts).first():
            raise forms.ValidationError(gettext("%(section)s is already in the register.") % {"section": known})
        return code

    def clean_km(self) -> float:
        try:
            km = float(Sections.columns["km"].read(self.cleaned_data["km"]))
        except ValueError as error:
            raise forms.ValidationError(gettext("This %(problem)s.") % {"problem": error}) from None
        if km >= self.section.km:
            message = gettext("This must be less than the section's length, %(km)s km.")
            raise forms.ValidationError(message % {"km": f"{self.section.km:g}"})
        return km

    def clean(self) -> None:
        _check_name(self, self.cleaned_data.get("up_to", ""), "up_to_name")

    def save(self, **fixed: str) -> bool:
        if not self.is_valid():
            return False
        old, (code, name, km) = self.section, (self.cleaned_data[it] for it in ("up_to", "up_to_name", "km"))
        both = {
            "instrument": old.instrument,
            "track": old.track,
            "replaces": old.id,
            "up_from_name": "",
            "up_to_name": "",
        }
        first = {"up_from": old.up_from_id, "up_to": code, "up_to_name": name, "km": f"{km:.3f}"}
        second = {"up_from": code, "up_from_name": name, "up_to": old.up_to_id, "km": f"{old.km - km:.3f}"}
        return self._import([both | first, both | second])


class CloseForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), label_suffix="")
    sure = forms.BooleanField(label=_("I understand that it cannot be opened again"), label_suffix="")

    def clean_reason(self) -> str:
        try:
            return parsers.text(self.cleaned_data["reason"], FIELDS["reason"].longest)
        except ValueError as error:
            raise forms.ValidationError(gettext("This %(problem)s.") % {"problem": error}) from None


class StationForm(RowForm):
    plan = Stations
    name = forms.CharField(label=_("Name"))


def _check_name(form: forms.Form, code: str, field: str) -> None:
    """On a page, a known code with another name is more likely a slip in the code than a renaming."""
    name = parsers.plain(form.cleaned_data.get(field, ""))
    if name and (known := Station.objects.filter(pk=code).exclude(name=name).first()):
        message = gettext("%(code)s is %(name)s. Check the code, or leave the name empty.")
        form.add_error(field, message % {"code": code, "name": known.name})


def _as_read(plan: type[Plan], column: str, cell: str) -> str:
    """As the import will read it. A bad value is left for the import to explain."""
    try:
        return str(plan.columns[column].read(cell))
    except ValueError:
        return cell
