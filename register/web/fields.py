"""The date reader of `register.parsers` as a form field and as a filter. Django's own puts the month first."""

from contextlib import suppress
from datetime import date
from typing import Any

import django_filters
from django import forms

from register import parsers


class DayField(forms.DateField):
    def to_python(self, value: Any) -> date | None:
        if not isinstance(value, str):
            return super().to_python(value)
        try:
            return parsers.any_day(value) if value.strip() else None
        except ValueError as error:
            with suppress(forms.ValidationError):
                return super().to_python(value)  # these fields have always taken 12/24/2026, which has one meaning
            raise forms.ValidationError(str(error), code="invalid") from None


class DayFilter(django_filters.DateFilter):
    field_class = DayField
