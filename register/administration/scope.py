"""What an administrator may reach: his own division's staff and sections, and their stations."""

from collections.abc import Mapping
from typing import Any

from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from register.models import Role, Section, Staff, Station
from register.web.access import page_for, staff_of

admin_page = page_for(Role.ADMIN)


def people(request: HttpRequest) -> QuerySet[Staff]:
    return Staff.objects.filter(division=staff_of(request).division_id)


def sections(request: HttpRequest) -> QuerySet[Section]:
    return Section.objects.filter(division=staff_of(request).division_id).select_related("up_from", "up_to")


def stations(request: HttpRequest) -> QuerySet[Station]:
    own = sections(request)
    return Station.objects.filter(Q(pk__in=own.values("up_from")) | Q(pk__in=own.values("up_to")))


def person(request: HttpRequest, person_id: int) -> Staff:
    return get_object_or_404(people(request), pk=person_id)


def section(request: HttpRequest, section_id: str) -> Section:
    return get_object_or_404(sections(request), pk=section_id.upper())


def posted(request: HttpRequest) -> Mapping[str, Any] | None:
    return request.POST if request.method == "POST" else None
