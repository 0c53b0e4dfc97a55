"""A form's PDF: from storage, from a worker, or made at once."""

from datetime import timedelta

from django.conf import settings
from django.urls import reverse

from forms import pdf_storage
from forms.models import Form, Version
from register import clock
from register.models import Entry, Job, Staff
from register.outbox import jobs
from register.outbox.queues import BULK, URGENT
from register.sections import presentation

LIVE_FOR = timedelta(minutes=1)


def form_pdf(form: Form) -> bytes:
    """The form as it now stands, with any unrepeated PN withheld. For background work: it may have to make it."""
    return _made(form.latest(), givers_copy=False)


def fetch(version: Version, reader: Staff) -> bytes | None:
    """The copy that this reader may have, or None while a worker makes it."""
    content = pdf_storage.fetch(_key(version, _gave_withheld_pn(version, reader)))
    if content is None:
        _order("forms.print", version)
    return content


def order(version: Version) -> None:
    """Queues the PDF. Those of late entries go behind, so that they never delay a waiting train's ticket."""
    _order("forms.print" if clock.now() - version.at < LIVE_FOR else "forms.print_record", version)


def _order(kind: str, version: Version) -> None:
    jobs.put(kind, {"version": version.pk}, key=f"{kind} {version.pk}")


def file_name(form: Form, version: int = 0) -> str:
    kind = form.type.replace("/", "").replace(" ", "-")
    return f"{form.station}-{kind}-{form.serial}{f'-v{version}' if version else ''}.pdf"


def check_url(version: Version) -> str:
    return settings.BASE_URL + reverse("form-check", args=[version.form_id, version.number])


@jobs.handler("forms.print", URGENT)
@jobs.handler("forms.print_record", BULK)
def _print(job: Job) -> None:
    version = Version.objects.select_related("form").get(pk=job.payload["version"])
    if version.content.get("withheld"):
        _made(version, givers_copy=True)
    _made(version, givers_copy=False)


def _made(version: Version, givers_copy: bool) -> bytes:
    from forms.pdf import form_sheet  # ReportLab is slow to import

    key = _key(version, givers_copy)
    content = pdf_storage.fetch(key)
    if content is None:
        content = form_sheet.draw(version, check_url(version), _giving_entry(version).pn if givers_copy else "")
        pdf_storage.keep(key, content)
    return content


def _key(version: Version, givers_copy: bool) -> str:
    return f"forms/{str(version.form_id)[:2]}/{version.form_id}-v{version.number}{'-giver' if givers_copy else ''}"


def _giving_entry(version: Version) -> Entry:
    return Entry.objects.get(section=version.form.section, seq=version.content["withheld"])


def _gave_withheld_pn(version: Version, reader: Staff) -> bool:
    section = version.form.section
    if section is None or not version.content.get("withheld"):
        return False
    return bool(
        presentation.as_seen(section, _giving_entry(version), True, presentation.confidants(reader, section)).pn
    )
