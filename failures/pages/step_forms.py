"""The steps of `failures.steps` as Django forms. One that was rejected comes back with all that was typed in it."""

from collections.abc import Callable, Mapping
from typing import Any

from django import forms
from django.http import HttpRequest
from django.utils.translation import gettext

from failures import steps
from failures.maintenance import fields as maintenance
from failures.models import Failure
from failures.pages.bounced import Bounced
from failures.step_requests import reader
from interlock.fields import Field

_PAGE_ONLY = ("csrfmiddlewaretoken", "next")
INSTRUMENT_LABELS = {name: field.label for name, field in maintenance.FIELDS.items()}
_OPENING = {"report": steps.REPORT, "plan": steps.PLAN}


class Input(forms.Field):
    """A row of a field table. It has no rule of its own: `read` is the validator that the write path uses."""

    def __init__(self, field: Field, read: Callable[[Any], Any], **options: Any) -> None:
        super().__init__(label=gettext(field.label), widget=_widget(field), **options)
        self.read = read
        self.error_messages["required"] = gettext("is missing")

    def to_python(self, value: Any) -> Any:
        if value is None or not str(value).strip():
            return None
        try:
            return self.read(value)
        except ValueError as error:
            raise forms.ValidationError(str(error), code="malformed") from None


def _widget(field: Field) -> forms.Widget:
    if field.kind == "choice":
        coded = field is steps.FIELDS["failure_class"]
        choices = [(key, f"{key}: {gettext(it)}" if coded else gettext(it)) for key, it in field.choices.items()]
        return forms.Select(choices=[("", gettext("Choose")), *choices])
    if field.kind == "flag":
        return forms.CheckboxInput()
    if field.kind == "text" and field.longest > 200:
        return forms.Textarea({"rows": 2, "maxlength": field.longest})
    by_kind: dict[str, dict[str, Any]] = {
        "date": {"type": "date"},
        "count": {"inputmode": "numeric"},
        "decimal": {"inputmode": "decimal"},
        "time": {"inputmode": "numeric", "placeholder": gettext("Now, or a time such as 1015")},
    }
    return forms.TextInput({"autocomplete": "off", **by_kind.get(field.kind, {"maxlength": field.longest})})


class TableForm(forms.Form):
    """It is bound after the write path has refused, since only that can tell a repeat from a new request."""

    def __init__(self, inputs: Mapping[str, Input], ids: str, bounced: Bounced | None) -> None:
        super().__init__(bounced.typed if bounced else None, auto_id=f"{ids}%s")
        self.fields.update(inputs)
        self.bounced = bounced

    def clean(self) -> None:
        """Adds what no field can tell alone, such as a time before the failure began."""
        for name in self.fields:
            if self.bounced and name not in self.errors and (problem := self.bounced.problem(name)):
                self.add_error(name, problem)

    @property
    def is_open(self) -> bool:
        return self.is_bound


class StepForm(TableForm):
    """A step on `failure`, or with none the step that opens a record."""

    def __init__(self, action: str, failure: Failure | None, bounced: Bounced | None = None) -> None:
        step = steps.STEPS[action] if failure else _OPENING[action]
        if bounced and failure and bounced.typed.get("action") != action:
            bounced = None
        inputs = {
            name: Input(field, reader(name, field), required=name in step.required, initial=_suggested(failure, name))
            for name, field in step.fields.items()
            if name in (*step.required, *step.optional) and name != "seen"
        }
        if action in ("certify", "rectify"):
            inputs["action_taken"].required = False  # the remedy's button supplies it
        super().__init__(inputs, f"{action}-{failure.pk if failure else 0}-", bounced)
        self.action, self.label = action, gettext(step.label)

    @property
    def needs_typing(self) -> bool:
        return any(it.required for it in self.fields.values())


def posted(request: HttpRequest) -> dict[str, str]:
    return {name: str(value) for name, value in request.POST.items() if name not in _PAGE_ONLY}


def form_of(action: str, failure: Failure | None, bounced: Bounced | None = None) -> StepForm:
    return StepForm(action, failure, bounced)


def _suggested(failure: Failure | None, name: str) -> str:
    if failure is None:
        return ""
    known = {
        "cause_found": failure.cause_found if failure.closed_at and failure.cause_found else failure.nature[:1000],
        "action_taken": failure.action_taken if failure.restored_at else "",
        "gear_name": failure.gear_label[:60],
        "failure_class": failure.failure_class,
    }
    return known.get(name, "")
