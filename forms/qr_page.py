"""The page behind a form's QR code.

A Loco Pilot has no sign-in, so the link itself is the key: it cannot be guessed, and it shows only what checks the
paper. It shows no Private Number and no person's name.
"""

from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from forms import particulars
from forms.designs import DESIGNS
from forms.models import Version

_SHOWN = ("station", "other", "direction", "book_serial", "late", "heard", "awaits_consent")


@never_cache
@require_safe
def check(request: HttpRequest, form_id: UUID, number: int) -> HttpResponse:
    scanned = Version.objects.select_related("form").filter(form=form_id, number=number).first()
    if scanned is None:
        return render(request, "forms/check.html", status=404)
    form, latest = scanned.form, scanned.form.latest()
    blanks = particulars.of(latest.content)
    context = {
        "form": form,
        "design": DESIGNS[form.type],
        "scanned": scanned,
        "corrected": latest.content.get("corrections") != scanned.content.get("corrections"),
        **{name: blanks[name].text for name in _SHOWN if name in blanks},
        "issued": particulars.when(form.issued_at),
        "changed": particulars.when(latest.at),
    }
    response = render(request, "forms/check.html", context)
    response["X-Robots-Tag"] = "noindex"
    return response
