"""Files as Excel and people save them."""

import io
import zipfile
from datetime import date

import pytest

from register.importing.grid import MOST_ROWS
from register.importing.sections import Sections
from register.importing.staff import People
from register.importing.workbook import LARGEST_UNPACKED
from register.limits import LARGEST_FILE
from register.models import Section, Staff
from tests.register.importing.files import SECTION_HEAD, STAFF_HEAD, faults, load, sections, staff, workbook

pytestmark = pytest.mark.django_db
PLAIN = f"{SECTION_HEAD}\nPGT,NAN,Nandgaon Road,FK,Café Halt,double_line,8.5\n"
TYPED = "Division,Up From,UP_FROM_NAME,up to,Up-To Name,Instrument,KM\n"


def cells(**values):
    def adjust(sheet):
        for place, value in values.items():
            sheet[place] = value

    return adjust


def behind_a_cover_sheet(sheet):
    sheet.parent.create_sheet("Notes", 0)["A1"] = "Read this first"


SAVED = {
    "byte-order mark and CRLF": PLAIN.replace("\n", "\r\n").encode("utf-8-sig"),
    "unicode text": PLAIN.replace(",", "\t").encode("utf-16"),
    "utf-16 with no mark": PLAIN.encode("utf-16-le"),
    "windows code page": PLAIN.encode("cp1252"),
    "old mac line ends": PLAIN.replace("\n", "\r"),
    "semicolons and decimal comma": "sep=;\n" + PLAIN.replace(",", ";").replace("8.5", "8,5"),
    "title and empty rows": "Sections of the division,,\n,,\n" + PLAIN.replace("\n", ",,\n,,,\n"),
    "two files joined": PLAIN + PLAIN,
    "as typed": TYPED + 'PGT., nan ,Nandgaon  Road\xa0, "fk",Café Halt,Double Line,८.५ km',
    "label for name": PLAIN.replace("double_line", "Double line (SGE)"),
    "workbook": workbook(PLAIN, cells(G2=8.5)),
    "second sheet": workbook(PLAIN, behind_a_cover_sheet),
}


@pytest.mark.parametrize("how", SAVED)
def test_the_same_table_saved_another_way(how):
    assert not load(Sections, SAVED[how]).problems
    columns = ("id", "division", "up_from__name", "up_to__name", "instrument", "km")
    assert Section.objects.values_list(*columns).get() == (
        "NAN-FK",
        "PGT",
        "Nandgaon Road",
        "Café Halt",
        "double_line",
        8.5,
    )


def test_what_was_assumed_or_passed_over_is_said():
    content = PLAIN.replace("km\n", "km,rule_bok\n").encode("cp1252")
    encoding, column = load(Sections, content).notes
    assert "Windows-1252" in encoding and "row 2" in encoding and "Café" in encoding
    assert "rule_bok" in column


def zip_of(size):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", b" " * size)
    return file.getvalue()


UNUSABLE = {
    "is empty": lambda: "\n",
    "no rows": lambda: SECTION_HEAD,
    "lacks these columns: km.": lambda: PLAIN.replace(",km", ""),
    "km appears twice": lambda: PLAIN.replace(",km", ",km,KM"),
    "Row 2 has a quotation mark": lambda: PLAIN.replace("Café", '"Café') + "PGT,A,A,B,B,token,1",
    "Row 2 is not readable": lambda: PLAIN.replace("Café", "车站").encode("gbk"),
    "old .xls": lambda: b"\xd0\xcf\x11\xe0" + bytes(100),
    "not a readable .xlsx": lambda: workbook(PLAIN)[:900],
    "More than one sheet": lambda: workbook(PLAIN, lambda sheet: sheet.parent.copy_worksheet(sheet)),
    "larger than 5 MB": lambda: PLAIN + " " * LARGEST_FILE,
    "more than 10000 rows": lambda: PLAIN + "x\n" * MOST_ROWS,
    "workbook is too large": lambda: zip_of(LARGEST_UNPACKED + 1),
}


@pytest.mark.parametrize("cause", UNUSABLE)
def test_an_unusable_file_is_refused_with_its_cause(cause):
    [problem] = load(Sections, UNUSABLE[cause]()).problems
    assert cause in str(problem)


def test_leading_zeros_survive():
    def numbers(sheet):
        cells(A2=123, A4=789.0, F2="09876543210", F4=9876543210)(sheet)
        sheet["A2"].number_format = "00000"

    table = f"{STAFF_HEAD},phone\n,One,admin,PGT,\n00456,Two,admin,PGT,\n,Three,admin,PGT,"
    assert not load(People, workbook(table, numbers)).problems
    assert not staff("007,Four,admin,PGT,", '"=""008""",Five,admin,PGT,', "'009,Six,admin,PGT,").problems
    found = dict(Staff.objects.values_list("staff_id", "phone"))
    assert list(found) == ["00123", "00456", "007", "008", "009", "789"]
    assert (found["00123"], found["789"]) == ("09876543210", "9876543210")


def test_what_a_spreadsheet_has_spoilt_is_refused():
    staff("00123,One,admin,PGT,")
    rows = ["123,One,admin,PGT,", "1.23457E+11,Two,admin,PGT,", "C,????? ????,admin,PGT,", "D,#N/A,admin,PGT,"]
    assert faults(staff(*rows)) == [(2, "staff_id"), (3, "staff_id"), (4, "name"), (5, "name")]
    spoilt = load(Sections, workbook(PLAIN, cells(B2=date(2026, 3, 1), C2="=A2")))
    assert faults(spoilt) == [(2, "up_from"), (2, "up_from_name")]


def test_a_merged_cell_holds_for_each_of_its_rows():
    """Read as empty, it would give the second maintainer the whole division."""
    sections("PGT,A,Aye,B,Bee,token,5")
    table = f"{STAFF_HEAD}\nM1,One,maintainer,PGT,A\nM2,Two,maintainer,PGT,"
    load(People, workbook(table, lambda sheet: sheet.merge_cells("E2:E3")))
    assert Staff.objects.get(staff_id="M2").stations == ["A"]
