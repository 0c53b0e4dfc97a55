import csv
import io

from openpyxl import Workbook

from register.importing.plan import import_file
from register.importing.sections import Sections
from register.importing.staff import People
from register.models import Change, Division, Section, Staff, Station

SECTION_HEAD = "division,up_from,up_from_name,up_to,up_to_name,instrument,km"
STAFF_HEAD = "staff_id,name,role,division,stations"


def load(kind, content, **options):
    return import_file(kind, io.BytesIO(content.encode() if isinstance(content, str) else content), **options)


def sections(*rows, more="", **options):
    return load(Sections, "\n".join([SECTION_HEAD + more, *rows]), **options)


def staff(*rows, more="", **options):
    return load(People, "\n".join([STAFF_HEAD + more, *rows]), **options)


def workbook(text, adjust=lambda sheet: None):
    book, file = Workbook(), io.BytesIO()
    for row in csv.reader(text.splitlines()):
        book.active.append([cell or None for cell in row])
    adjust(book.active)
    book.save(file)
    return file.getvalue()


def faults(outcome):
    return [(problem.row, problem.column) for problem in outcome.problems]


def everything():
    return [list(model.objects.values()) for model in (Division, Station, Section, Staff, Change)]
