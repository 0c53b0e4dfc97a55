from typing import Any

from rest_framework.pagination import CursorPagination
from rest_framework.response import Response

PAGE = 200


class NewestFirst(CursorPagination):
    page_size = PAGE
    ordering = "-pk"

    def get_paginated_response(self, data: Any) -> Response:
        return Response({"results": data, "next": self.get_next_link()})

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        return page_of(schema, wrapped=True)


class ById(NewestFirst):
    ordering = "pk"


def page_of(schema: dict[str, Any], wrapped: bool = False) -> dict[str, Any]:
    """The schema of a list of `schema`."""
    results = schema if wrapped else {"type": "array", "items": schema}
    properties = {"results": results, "next": {"type": "string", "format": "uri", "nullable": True}}
    return {"type": "object", "required": list(properties), "properties": properties}
