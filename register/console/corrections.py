"""Correcting an entry: choose it from a list, then choose which of its values is wrong (GR 14.07(5))."""

from collections.abc import Mapping
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from interlock import RULES
from interlock.fields import FIELDS
from interlock.rules.book import correctable
from register import clock, parsers
from register.console.phone_scripts import wording
from register.console.questions import Question
from register.console.steps import StepForm
from register.models import Entry
from register.sections import presentation

LISTED = 40


def candidates(form: StepForm, query: Mapping[str, Any]) -> dict[str, Any]:
    """The latest entries that this person may correct, narrowed by the day and train asked for."""
    day, train, problem = query.get("day", ""), query.get("find", "").strip(), ""
    entries = _own(form)
    try:
        if day:
            day = parsers.day(day)
            start, end = clock.span(day)
            entries = entries.filter(at__gte=start, at__lt=end)
    except ValueError as error:
        problem = f"{_('Date')}: {error}"
    try:
        if train:
            entries = entries.filter(train=parsers.train(train))
    except ValueError as error:
        problem = f"{_('Train')}: {error}"
    if problem:
        entries = entries.none()
    found = presentation.read(form.desk.section, entries.order_by("-seq")[:LISTED], form.desk.staff)
    return {"entries": [(seen, wording(seen)) for seen in found], "day": str(day), "find": train, "problem": problem}


def aim(form: StepForm, target: str) -> bool:
    """Fills the form's questions from the entry numbered `target`. False if this person may not correct it."""
    try:
        entries = _own(form).filter(seq=int(parsers.digits(target)))
    except ValueError:
        return False
    for seen in presentation.read(form.desk.section, entries, form.desk.staff):
        written = {value.name: value.text for value in seen.values()}
        if seen.entry.train:
            written["train"] = seen.train
        names = sorted(correctable(RULES[seen.entry.action]), key=lambda name: name not in written)
        choices = {name: f"{_(FIELDS[name].label)}: {written.get(name) or _('(empty)')}" for name in names}
        about = " · ".join(filter(None, (seen.time, seen.label, seen.entry.train)))
        entry = Question("entry", _("Entry"), "choice", True, {target: about}, value=target)
        which = Question("field", _(FIELDS["field"].label), "choice", True, choices)
        form.questions = [{"entry": entry, "field": which}.get(it.name, it) for it in form.questions]
        return True
    return False


def _own(form: StepForm) -> QuerySet[Entry]:
    entries = form.desk.section.entries.filter(station=form.option.station).exclude(action="correct")
    # The role has no column, so it is matched in the hashed body, whose JSON is always written the same way.
    return entries.filter(body__contains=f'"role":"{form.desk.staff.role}"')
