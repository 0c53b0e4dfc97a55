"""Asking for an export, fetching it and withdrawing it. The limits are checked here, before any work is queued."""

from calendar import monthrange
from collections.abc import Mapping
from datetime import timedelta
from typing import Any
from uuid import UUID

from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import QuerySet
from django.http import FileResponse
from django.utils.translation import get_language, gettext_lazy
from django.utils.translation import gettext as _

from office import register_days, search_parsers
from office.exports.sheets import WRITERS
from office.exports.tables import TABLES
from office.filters import FormSearch, Search
from office.models import Export
from register import clock, parsers
from register.errors import Forbidden, Malformed, NotFound, Rejected
from register.models import Staff
from register.outbox import jobs

BUILD, CLEAR = "office.export", "office.clear_export"
# Enough for a month of a large division.
MOST_DOCUMENTS = 100_000
MOST_ROWS = 10_000_000
MOST_WAITING_EACH, MOST_WAITING = 3, 20
MOST_KEPT_EACH = 30
KEPT_FOR = timedelta(hours=24)

DOCUMENTS, EVERYTHING = ZIPPED = ("documents", "everything")
CONTENTS = {
    EVERYTHING: gettext_lazy("Every PDF and spreadsheet"),
    DOCUMENTS: gettext_lazy("Forms and registers as PDFs"),
    "entries": gettext_lazy("Register entries"),
    "forms": gettext_lazy("List of forms"),
    "failures": gettext_lazy("Failures"),
    "exceptions": gettext_lazy("Exceptions"),
}
MEDIA_TYPES = {
    "zip": "application/zip",
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_FOR_EVERYTHING = {"since", "until", "station", "section"}  # what every table can be searched by
_PENDING = (Export.Status.WAITING, Export.Status.BUILDING)


class Busy(Rejected):
    status = 429


def scope_of(staff: Staff) -> list[Any]:
    return [staff.role, staff.division_id, sorted(staff.stations)]


def search_for(staff: Staff, content: str, query: Mapping[str, str]) -> Search:
    return (FormSearch if content in ZIPPED else TABLES[content].search)(staff, query)


def order(staff: Staff, data: object) -> Export:
    asked = _given(data)
    content = _choice(asked.pop("content", ""), "content", CONTENTS)
    formats = ["zip"] if content in ZIPPED else list(WRITERS)
    format_ = _choice(asked.pop("format", formats[0]), "format", dict.fromkeys(formats))
    if "month" in asked:
        asked |= _days_of(asked.pop("month"), asked)
    search = search_for(staff, content, asked)
    for name in asked.keys() - (_FOR_EVERYTHING if content == EVERYTHING else search.filters.keys()):
        # Ignoring it would give more than was asked for, with nothing to say so.
        raise Malformed(ascii(name)[1:-1][:40], _("does not apply to this export"))
    same = {"staff": staff, "content": content, "format": format_, "query": search.query, "scope": scope_of(staff)}
    total = _counted(search, content)
    if content == EVERYTHING:
        total += sum(_counted(search_for(staff, name, search.query), name) for name in TABLES)
    with transaction.atomic():
        # The lock stops two requests from both taking the last free place.
        Staff.objects.select_for_update(no_key=True).get(pk=staff.pk)
        if earlier := Export.objects.filter(status__in=_PENDING, **same).first():
            return earlier
        _check_room(staff)
        export = Export.objects.create(**same, total=total, language=get_language() or "en", asked_at=clock.now())
        jobs.put(BUILD, {"export": str(export.pk)})
    return export


def _given(data: object) -> dict[str, str]:
    if not isinstance(data, Mapping):
        raise Malformed("body", _("must be a JSON object"))
    given = {name: value for name, value in data.items() if value not in (None, "")}
    for name, value in given.items():
        if not isinstance(value, str):
            raise Malformed(ascii(name)[1:-1][:40], _("must be a string"))
    return given


def _days_of(month: str, asked: Mapping[str, str]) -> dict[str, str]:
    if asked.keys() & {"since", "until"}:
        raise Malformed("month", _("cannot be given together with a first or last day"), label=_("Month"))
    try:
        first = parsers.day(parsers.month(month).isoformat())
    except ValueError as error:
        raise Malformed("month", str(error), label=_("Month")) from None
    if first > clock.today():
        raise Malformed("month", _("is in the future"), label=_("Month"))
    return {"since": str(first), "until": str(first.replace(day=monthrange(first.year, first.month)[1]))}


def _choice(value: str, name: str, choices: Mapping[str, object]) -> str:
    try:
        return search_parsers.one_of(value, choices)
    except ValueError as error:
        raise Malformed(name, str(error)) from None


def _counted(search: Search, content: str) -> int:
    """Counting stops at the limit, so a huge request is refused as quickly as a large one is accepted."""
    most = MOST_DOCUMENTS if content in ZIPPED else MOST_ROWS
    count = len(register_days.found_by(search)) if content in ZIPPED and isinstance(search, FormSearch) else 0
    count += search.found.values("pk")[: most + 1].count()
    if count > most:
        what = (
            _("A ZIP holds at most %(most)s PDFs.") if content in ZIPPED else _("A sheet holds at most %(most)s rows.")
        )
        advice = _("Choose fewer days, or one station.")
        raise Rejected("too_much", f"{what % {'most': f'{most:,}'}} {advice}")
    if not count and content == DOCUMENTS:
        raise Rejected("nothing_found", _("No form or register fits that search, so there is nothing to put in a ZIP."))
    return count


def _check_room(staff: Staff) -> None:
    pending = Export.objects.filter(status__in=_PENDING)
    if pending.filter(staff=staff).count() >= MOST_WAITING_EACH:
        message = _("You have %(count)s exports waiting. Let one finish, or cancel one.")
        raise Busy("too_many_waiting", message % {"count": MOST_WAITING_EACH})
    if pending.count() >= MOST_WAITING:
        message = _("%(count)s exports are waiting to be built. Ask again in a few minutes.")
        raise Busy("too_many_waiting", message % {"count": MOST_WAITING})
    if of(staff).count() >= MOST_KEPT_EACH:
        message = _("You have %(count)s exports, which is the most that are kept. Remove one.")
        raise Busy("too_many_kept", message % {"count": MOST_KEPT_EACH})


def of(staff: Staff) -> QuerySet[Export]:
    return Export.objects.filter(staff=staff).exclude(expires_at__lte=clock.now()).order_by("-asked_at")


def own(staff: Staff, export_id: UUID) -> Export:
    if export := of(staff).filter(pk=export_id).first():
        return export
    raise NotFound("no_such_export", _("You have no such export. It may have expired: ask for it again."))


def download(staff: Staff, export_id: UUID) -> FileResponse:
    export = own(staff, export_id)
    if export.scope != scope_of(staff):
        raise Forbidden("posting_changed", _("Your posting has changed since you asked for this. Ask for it again."))
    if export.status != Export.Status.READY:
        raise NotFound(
            "not_ready", _("That export has no file. Its status is: %(status)s.") % {"status": export.status}
        )
    try:
        file = default_storage.open(export.file)
    except FileNotFoundError:
        raise NotFound("file_lost", _("That export's file is gone. Ask for it again.")) from None
    place = export.query.get("section") or export.query.get("station")
    name = "_".join(filter(None, [export.content, place, export.query.get("since"), export.query.get("until")]))
    response = FileResponse(
        file, as_attachment=True, filename=f"{name}.{export.format}", content_type=MEDIA_TYPES[export.format]
    )
    response["Cache-Control"] = "private, no-store"
    return response


def withdraw(staff: Staff, export_id: UUID) -> None:
    """A worker that is building it stops at its next report of progress."""
    with transaction.atomic():
        own(staff, export_id).delete()
        jobs.put(CLEAR, {"export": str(export_id)})
