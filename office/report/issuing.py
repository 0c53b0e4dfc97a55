"""The periodic job: read every log for exceptions, then issue each division's report for every finished day."""

from collections import defaultdict
from collections.abc import Callable
from datetime import date, timedelta

from django.db.models import Max, Q

from failures.models import Failure
from forms import pdf_storage
from office.exception_kinds import CHECKLIST
from office.models import Bookmark, Flag, Report, Withdrawal
from office.report import clock_steps, failure_lines, scanning
from register import clock
from register.models import Job, Section, Staff
from register.outbox import jobs
from register.outbox.queues import BULK

EVERY_SECONDS = 15
# An entry timed just before midnight may be committed just after it.
SETTLING = timedelta(minutes=2)


@jobs.handler("office.exceptions", BULK, every=EVERY_SECONDS)
def _run(job: Job) -> None:
    catch_up(lambda: jobs.renew(job))


def catch_up(alive: Callable[[], None] = lambda: None) -> None:
    """A log that cannot be read holds back its own division's report and no other."""
    now = clock.now()
    clock_steps.reopen_days_from(clock.day_of(now))
    open_day, marks = clock.day_of(now - SETTLING), Bookmark.objects.in_bulk()
    watched: dict[str, list[Bookmark]] = defaultdict(list)
    faults: dict[str, Exception] = {}
    for section in Section.objects.all():
        try:
            mark = marks.get(section.id) or scanning.begin(section)
            scanning.scan(section, mark, open_day, alive, now)
        except scanning.Overtaken:
            return
        except Exception as error:
            error.add_note(f"in the log of {section.id}")
            faults[section.division_id] = error
        else:
            watched[section.division_id].append(mark)
    latest = dict(Report.objects.in_force().values_list("division").annotate(Max("day")))
    for division in watched.keys() - faults.keys():
        day = latest[division] + timedelta(days=1) if division in latest else min(it.since for it in watched[division])
        failure_lines.flag_new(division, day)
        Bookmark.objects.filter(section__division=division).update(read_at=now)
        while day < open_day:
            _issue(division, day)
            day += timedelta(days=1)
            alive()
    for fault in faults.values():
        raise fault


def _issue(division: str, day: date) -> None:
    midnight = clock.span(day)[1]
    still_open = Q(closed_at=None) | Q(closed_at__gte=midnight)
    failures = Failure.objects.filter(still_open, division=division, reported_at__lt=midnight)
    Flag.objects.bulk_create([failure_flag(it, day) for it in failures], 500, ignore_conflicts=True)
    edition = 1 + Withdrawal.objects.filter(report__division=division, report__day=day).count()
    report = Report(division_id=division, day=day, edition=edition, issued_at=clock.now(), checklist=CHECKLIST)
    pdf_storage.keep(_key(report), _drawn(report))
    as_issued = {"issued_at": report.issued_at, "checklist": CHECKLIST}
    Report.objects.get_or_create(as_issued, division_id=division, day=day, edition=edition)


def failure_flag(failure: Failure, day: date) -> Flag:
    return failure_lines.still_open(failure, day)


def pdf_for(reader: Staff, report: Report) -> bytes:
    """Somebody posted to certain stations gets an extract. A lost file is drawn again from the flags."""
    if reader.stations:
        return _drawn(report, reader)
    content = pdf_storage.fetch(_key(report))
    if content is None:
        pdf_storage.keep(_key(report), content := _drawn(report))
    return content


def _drawn(report: Report, reader: Staff | None = None) -> bytes:
    from office.report import sheet  # ReportLab is slow to import

    return sheet.draw(report, reader)


def _key(report: Report) -> str:
    # In hex, because a division's code is free text and this becomes a path.
    edition = f"-{report.edition}" if report.edition > 1 else ""
    return f"exception-reports/{report.division_id.encode().hex()}/{report.day}{edition}"
