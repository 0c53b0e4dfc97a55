from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import DateTimeField, Field
from rest_framework.exceptions import NotFound
from rest_framework.pagination import CursorPagination
from rest_framework.request import Request
from rest_framework.response import Response

from register import parsers

PAGE = 200


class NewestFirst(CursorPagination):
    page_size = PAGE
    ordering = "-pk"

    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> list[Any] | None:
        """DRF hands a cursor's position to the database unread, so a mangled one is refused here."""
        cursor, table = self.decode_cursor(request), queryset.model._meta
        if cursor and cursor.position is not None:
            name = self.get_ordering(request, queryset, view)[0].lstrip("-")
            if not _can_hold(table.pk if name == "pk" else table.get_field(name), str(cursor.position)):
                raise NotFound(self.invalid_cursor_message)
        return super().paginate_queryset(queryset, request, view)

    def get_paginated_response(self, data: Any) -> Response:
        return Response({"results": data, "next": self.get_next_link()})

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        return page_of(schema, wrapped=True)


class ById(NewestFirst):
    ordering = "pk"


def _can_hold(field: "Field[Any, Any]", position: str) -> bool:
    try:
        value = parsers.instant(position) if isinstance(field, DateTimeField) else field.to_python(position)
        field.run_validators(value)
    except (ValidationError, ValueError):
        return False
    return "\0" not in position


def page_of(schema: dict[str, Any], wrapped: bool = False) -> dict[str, Any]:
    """The schema of a list of `schema`."""
    results = schema if wrapped else {"type": "array", "items": schema}
    properties = {"results": results, "next": {"type": "string", "format": "uri", "nullable": True}}
    return {"type": "object", "required": list(properties), "properties": properties}
