"""The pages of Control, the inspector, the DRM office and S&T, timed on the demo in TSR_DATA_DIR.

Run as a program, it reads a page's name from each line, and answers with a line of its timing. Each demo needs a
process of its own, because pages keep in the process what they have worked out.
"""

import json
import sys
import time
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Any, NamedTuple
from uuid import uuid4


class Page(NamedTuple):
    post: str
    path: str  # with blanks for the demo's own dates
    after_an_entry: bool = False  # so that it cannot be answered wholly from memory


class Timing(NamedTuple):
    seconds: float
    cpu_seconds: float
    queries: int
    size: int


_INQUIRY = "stations=SNG+MDJ+KSP&from={day:%d-%m-%Y}+08:00&to={day:%d-%m-%Y}+12:00"
PAGES = {
    "Control's board": Page("CONTROL", "/board", after_an_entry=True),
    "A route, with a day's train graph": Page("CONTROL", "/board?route=Main+line&day={day}", after_an_entry=True),
    "Timings for Control": Page("CONTROL", "/api/v1/timings?from={day:%d-%m-%Y}+08:00"),
    "The timeline": Page("TI", f"/office/timeline?{_INQUIRY}"),
    "The timeline's PDF": Page("TI", f"/api/v1/timeline.pdf?{_INQUIRY}"),
    "The replay": Page("TI", f"/office/replay?{_INQUIRY}&at={{moment}}"),
    "The inspector's page": Page("TI", "/office/station?station=MDJ"),
    "The office's overview": Page("DRM", "/office"),
    "The exception report": Page("DRM", "/office/exceptions?day={day}"),
    "Explanations": Page("DRM", "/exceptions"),
    "The failure position": Page("DRM", "/office/failure-position?day={day}"),
    "Forms and registers": Page("DRM", "/forms"),
    "A form by its serial": Page("DRM", "/forms?serial=1"),
    "Exports": Page("DRM", "/office/exports"),
    "S&T's failures": Page("SE", "/failures"),
    "S&T's figures": Page("SE", "/failures/figures"),
    "S&T's instruments": Page("SE", "/instruments"),
    "S&T's disconnections": Page("SE", "/disconnections"),
    "S&T's messages": Page("SE", "/messages"),
}


class Reader:
    """Django must be set up first. Its clock goes on from the demo's last entry, however long ago that was made."""

    def __init__(self) -> None:
        from django.test import Client

        from register import clock
        from register.models import Entry, Staff

        self._ended = Entry.objects.latest("pk").recorded_at.astimezone(clock.IST)
        self._began, self._visits = time.monotonic(), 0
        self._browsers = {post: Client(SERVER_NAME="127.0.0.1") for post in {it.post for it in PAGES.values()}}
        for staff in Staff.objects.filter(staff_id__in=self._browsers):
            self._browsers[staff.staff_id].force_login(staff)

    def now(self) -> datetime:
        return self._ended + timedelta(seconds=time.monotonic() - self._began)

    def timed(self, page: Page) -> Timing:
        from django.db import connection

        if page.after_an_entry:
            self._make_an_entry()
        day, queries = self._ended.date() - timedelta(days=1), []
        self._visits += 1  # the slider is never at the same place twice
        path = page.path.format(day=day, moment=f"{day:%d-%m-%Y}+{8 + self._visits % 4:02}:{self._visits * 7 % 60:02}")

        def count(execute: Callable[..., Any], *query: Any) -> Any:
            queries.append(query)
            return execute(*query)

        with connection.execute_wrapper(count):
            began, used = time.perf_counter(), time.process_time()
            reply = self._browsers[page.post].get(path)
            timing = Timing(
                time.perf_counter() - began, time.process_time() - used, len(queries), len(reply.getvalue())
            )
        if reply.status_code != 200:
            raise RuntimeError(f"{path} answered {reply.status_code}")
        return timing

    def _make_an_entry(self) -> None:
        from register.models import Section, Staff
        from register.sections import recording

        in_charge = Staff.objects.get(staff_id=Section.objects.get(pk="SNG-MDJ").state.ends[1].in_charge)
        recording.record(in_charge, "SNG-MDJ", {"id": str(uuid4()), "station": "MDJ", "action": "note", "text": "Fog"})


def main() -> None:
    import django

    django.setup()
    from office.report import issuing
    from tsr.demo.days import clock_set_to

    reader = Reader()
    with clock_set_to(reader.now):
        issuing.catch_up()
        for name in sys.stdin:
            print(json.dumps(reader.timed(PAGES[name.strip()])), flush=True)


if __name__ == "__main__":
    main()
