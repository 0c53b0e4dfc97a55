"""A step that the rules refuse is kept, for inspectors and so that a repeat of it gets the same answer."""

from typing import Any

from django.utils.translation import gettext

from interlock import Refusal, Step
from register.errors import Refused
from register.models import Attempt, StationAttempt
from register.signals import attempt_kept


def keep(step: Step, refusal: Refusal, **request: Any) -> Attempt:
    """`request` has the attempt's other columns. Its `fields` must hold no Private Number."""
    attempt = Attempt.objects.create(
        after_seq=step.seq - 1,
        action=step.action,
        station=step.station,
        staff_id=step.staff,
        line=step.line,
        train=step.fields.get("train", ""),
        **columns_of(refusal),
        **request,
    )
    attempt_kept.send(Attempt, attempt=attempt)
    return attempt


def columns_of(refusal: Refusal) -> dict[str, str]:
    words = {"message": refusal.message(), "told": refusal.message(gettext)}
    return {"code": refusal.code, "rule": refusal.rule, "field": refusal.field, **words}


def as_error(attempt: Attempt | StationAttempt) -> Refused:
    """Raise it only after the commit, or the attempt would be rolled back."""
    return Refused(attempt.code, attempt.told, field=attempt.field, rule=attempt.rule)
