"""The API's own docs page, written out from its OpenAPI schema. It needs no script, so it suits a closed network."""

from functools import cache
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import translation
from drf_spectacular.generators import SchemaGenerator

from interlock import GROUPS
from register.api.schema import request_of
from register.sections.entry_requests import ENVELOPE


def page(request: HttpRequest) -> HttpResponse:
    return render(request, "register/api_manual.html", _contents())


@cache
def _contents() -> dict[str, Any]:
    with translation.override("en"):
        paths = SchemaGenerator().get_schema(public=True)["paths"]
    routes = [
        {"method": method.upper(), "path": path, **operation}
        for path, operations in paths.items()
        for method, operation in operations.items()
    ]
    groups = {heading: [(rule, _fields(request_of(rule))) for rule in rules] for heading, rules in GROUPS.items()}
    return {"routes": routes, "groups": groups}


def _fields(schema: dict[str, Any]) -> list[dict[str, Any]]:
    common = {*ENVELOPE, "remarks", "occurred_at"} - {"line"}
    return [
        {"name": name, "required": name in schema["required"], "choices": it.get("items", it).get("enum"), **it}
        for name, it in schema["properties"].items()
        if name not in common
    ]
