"""The steps of `failures.steps` as forms. One that was rejected comes back with all that was typed in it."""

from collections.abc import Mapping
from typing import NamedTuple

from django.http import HttpRequest
from django.utils.translation import gettext, gettext_noop

from failures import steps
from failures.maintenance.schedule import READINGS
from failures.models import Failure
from register.errors import Malformed, Rejected

_PAGE_ONLY = ("csrfmiddlewaretoken", "next")
INSTRUMENT_LABELS = {
    "make": gettext_noop("Make"),
    "serial_number": gettext_noop("Serial number"),
    "installed_on": gettext_noop("Installed on"),
    "overhauled_on": gettext_noop("Last overhauled on"),
    "done_on": gettext_noop("Done on"),
    "remarks": gettext_noop("Remarks"),
    **{name: reading.label for name, reading in READINGS.items()},
}
_LABELS = INSTRUMENT_LABELS | {name: field.label for name, field in steps.FIELDS.items()}


class Bounced(NamedTuple):
    """What was sent, and why it was not recorded."""

    typed: Mapping[str, str]
    error: Rejected

    @property
    def message(self) -> str:
        """With the field's label in place of its name."""
        label = _LABELS.get(self.error.field)
        if label and isinstance(self.error, Malformed):
            return f"{gettext(label)}: {self.error.problem}"
        return self.error.message

    def problem(self, name: str) -> str:
        return self.error.problem if isinstance(self.error, Malformed) and self.error.field == name else ""


class Input(NamedTuple):
    id: str
    name: str
    label: str
    kind: str  # text, long, choice, count, decimal, time or date
    required: bool = False
    value: str = ""
    longest: int = 200
    choices: Mapping[str, str] = {}
    problem: str = ""

    def retyped(self, bounced: Bounced | None) -> "Input":
        if bounced is None:
            return self
        return self._replace(value=bounced.typed.get(self.name, ""), problem=bounced.problem(self.name))


class StepForm(NamedTuple):
    action: str
    label: str
    inputs: list[Input]
    is_open: bool

    @property
    def needs_typing(self) -> bool:
        return any(it.required for it in self.inputs)

    @property
    def by_name(self) -> dict[str, Input]:
        return {it.name: it for it in self.inputs}


def posted(request: HttpRequest) -> dict[str, str]:
    return {name: str(value) for name, value in request.POST.items() if name not in _PAGE_ONLY}


def form_of(action: str, failure: Failure | None, bounced: Bounced | None = None) -> StepForm:
    step = steps.STEPS[action] if failure else steps.REPORT
    if bounced and bounced.typed.get("action", "report") != action:
        bounced = None
    names = [name for name in steps.FIELDS if name in (*step.required, *step.optional) and name != "seen"]
    inputs = [
        _input(
            f"{action}-{failure.pk if failure else 0}-{name}", name, name in step.required, _suggested(failure, name)
        )
        for name in names
    ]
    return StepForm(action, gettext(step.label), [it.retyped(bounced) for it in inputs], bounced is not None)


def _input(input_id: str, name: str, required: bool, value: str) -> Input:
    field = steps.FIELDS[name]
    kind = "long" if field.kind == "text" and field.longest > 200 else field.kind
    coded = name == "failure_class"
    choices = {key: f"{key}: {gettext(it)}" if coded else gettext(it) for key, it in field.choices.items()}
    return Input(input_id, name, gettext(field.label), kind, required, value, field.longest, choices)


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
