"""Remakes the manual's pictures of the forms: `python -m tests.forms.samples [folder] [dots per inch]`."""

import io
import os
import re
import subprocess
import sys
from datetime import date
from pathlib import Path
from unittest import mock

import django
from PIL import Image

from tests.forms import traffic
from tests.support.railway import Talk
from tests.support.seed import seed

# The form that shows most of each design: the train, and the version. Otherwise the first one, as issued.
CHOSEN = {"T/A 1425": ("12601", 3), "T/B 1425": ("12601", 2), "T/806": ("MT 7", 2), "T/I 602": ("", 2)}
CHOSEN |= {"T/G 602": ("56601", 1), "T/351": ("", 3), "T/1518": ("", 2)}
# The manual shows one of each family.
ALIKE = ("T/462", "T/1708", "T/A 465", "T/A 1708", "T/A 409", "T/A 1525")


def pdfs():
    from forms import documents, registers
    from forms.designs import DESIGNS
    from forms.models import Form
    from forms.pdf import form_sheet, side_book_sheets, station_sheet
    from register.models import Section, Station

    for kind in (it for it in DESIGNS if it not in ALIKE):
        train, number = CHOSEN.get(kind, ("", 1))
        form = Form.objects.filter(type=kind, train__startswith=train).earliest("issued_at")
        version = form.versions.get(number=number)
        yield (
            re.sub("[ (]", "-", re.sub("[/)]", "", kind.lower())),
            form_sheet.draw(version, documents.check_url(version)),
        )
    day = date.fromisoformat(traffic.DAY)
    yield "register-double-line", registers.register_pdf(Section.objects.get(pk="AAA-BBB"), "AAA", day)
    yield "register-single-line", registers.register_pdf(Section.objects.get(pk="BBB-DDD"), "BBB", day)
    section = Section.objects.get(pk="GGG-HHH")
    yield "gate-register", side_book_sheets.gate_register(section, "21", day)
    yield "caution-register", side_book_sheets.caution_register(section, "GGG", day.replace(day=1), day)
    yield "station-register", station_sheet.draw(Station.objects.get(pk="GGG"), day)
    yield "failure-register", registers.failure_register_pdf(Station.objects.get(pk="AAA"), day)


def main(folder="docs/images/forms", resolution="70"):
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"  # a database of its own, removed afterwards
    django.setup()
    from django.core.management import call_command
    from django.test import Client, override_settings

    call_command("migrate", verbosity=0)
    call, clock = traffic.caller(Client(SERVER_NAME="localhost"), seed()), traffic.Clock()
    Path(folder).mkdir(parents=True, exist_ok=True)
    with mock.patch("register.clock.now", clock), override_settings(DEMO=True):
        traffic.every_form(call, lambda section: Talk(call, section).take_charge(), clock)
        clock.wait(days=1)
        for name, pdf in pdfs():
            command = ["pdftoppm", "-png", "-singlefile", "-r", resolution, "-"]
            page = subprocess.run(command, input=pdf, capture_output=True, check=True).stdout
            Image.open(io.BytesIO(page)).quantize(64, Image.Quantize.FASTOCTREE).save(
                Path(folder) / f"{name}.png", optimize=True
            )


if __name__ == "__main__":
    main(*sys.argv[1:])
