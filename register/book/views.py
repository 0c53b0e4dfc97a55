from datetime import timedelta
from typing import Any

from django.db.models import Min
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from register import clock, parsers
from register.book.selection import Book, books_of, chosen_book, chosen_day
from register.clock_steps import notices
from register.models import Entry
from register.sections import daybook, history, presentation
from register.web import stations
from register.web.access import page_for, staff_of

FOUND_AT_MOST = 100


def _opened(request: HttpRequest) -> dict[str, Any]:
    here = stations.picked(request)
    books = sorted(books_of(request), key=lambda it: it.station != here)
    book, day = chosen_book(request, books), chosen_day(request)
    book = book._replace(section=history.on_day(book.section, day))
    return {
        "books": [it for it in books if here in ("", it.station) or it == book],
        "station": book.station,
        "book": book,
        "section": book.section,
        "day": day,
        "this_day": book.query(day),
        "day_before": book.query(day - timedelta(days=1)),
        "day_after": book.query(day + timedelta(days=1)) if day < clock.today() else "",
    }


@page_for()
def page(request: HttpRequest) -> HttpResponse:
    opened = _opened(request)
    rows = daybook.page(opened["section"], opened["book"].station, opened["day"], staff_of(request))
    closed = opened["day"] < clock.today()
    clock_notices = map(notices.in_words, notices.on_day(opened["day"]))
    shown = {"rows": rows, "closed": closed, "signals": True, "clock_notices": clock_notices}
    shown["leaves"] = daybook.leaves(opened["section"], rows)
    return render(request, "register/book/page.html", opened | shown)


@page_for()
def pn_log(request: HttpRequest) -> HttpResponse:
    opened = _opened(request)
    start, end = clock.span(opened["day"])
    entries = opened["section"].entries.filter(at__gte=start, at__lt=end).exclude(pn="").order_by("seq")
    given = [it for it in presentation.read(opened["section"], entries, staff_of(request)) if "gives_pn" in it.data]
    return render(request, "register/book/pn_log.html", {**opened, "given": given})


@page_for()
def search(request: HttpRequest) -> HttpResponse:
    typed_in, found, problem = request.GET.get("train", "").strip(), [], ""
    try:
        found = _runs_of(request, parsers.train(typed_in)) if typed_in else []
    except ValueError as error:
        problem = str(error)
    context = {"train": typed_in[:40], "found": found, "problem": problem, "cut": len(found) == FOUND_AT_MOST}
    return render(request, "register/book/search.html", context)


def _runs_of(request: HttpRequest, train: str) -> list[dict[str, Any]]:
    staff = staff_of(request)
    # Every entry is looked at, not only a movement's first, since a corrected number begins part of the way through.
    bearing = Entry.objects.filter(train=train, run__gt=0, section__in=staff.sections())
    firsts = bearing.values("section", "run").annotate(first=Min("pk"), began=Min("at")).order_by("-began")
    first_entries = Entry.objects.filter(pk__in=[it["first"] for it in firsts[:FOUND_AT_MOST]])
    found = []
    for entry in first_entries.select_related("section__up_from", "section__up_to").order_by("-at"):
        ends = staff.ends_of(entry.section)
        book = Book(entry.section, entry.station if entry.station in ends else ends[0])
        found.append(
            {"seen": presentation.Seen(entry, None), "book": book, "query": book.query(clock.day_of(entry.at))}
        )
    return found
