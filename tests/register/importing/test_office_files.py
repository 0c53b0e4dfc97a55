"""Files as offices keep them, and the questions that they raise."""

import csv
import io
from urllib.parse import urlsplit

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from register.administration.upload import PLANS
from register.importing import columns, designations, instruments
from register.importing.choices import Ambiguous
from register.importing.plan import Plan
from register.importing.sections import Sections
from register.importing.staff import People
from register.models import Section, Staff
from tests.register.importing.files import SECTION_HEAD, STAFF_HEAD, faults, load, sections, staff, workbook

pytestmark = pytest.mark.django_db


@pytest.fixture
def line():
    sections("PGT,SRR,Shoranur,VNB,Vaniyambalam,token,5")


def values_of(content, **options):
    taken = []

    class Reader(Plan):
        columns = columns.SECTION

        def take(self, number, values):
            taken.append(values)

    return load(Reader, content, **options), taken


def test_sections_under_an_offices_headings():
    for content in (
        "Block sections\nSr No,Divn,From Code,From Stn,To Code,To Stn,Type of Instrument,Distance (Kms.)\n"
        "1,2,3,4,5,6,7,8\n1,PGT,SRR,Shoranur,NIL,Nilambur,Neale's Token,6.5\n2\n,Total,,,,,,6.5 km\n,,,,,,Sr.DOM",
        "Division,Name of the Block Section,From,To,BI,Length in km\nPGT,SRR - NIL,Shoranur,Nilambur,NBT,6.5KMS",
        "मंडल / Division,Section,From,To,Instrument,KMs\nPGT,SRR-MAQ,Shoranur (SRR),NIL - Nilambur,Token,6.5",
        "Div,From,,To,,Instrument,Km\n,Code,Name,Code,Name,,\nPGT,SRR,Shoranur,NIL,Nilambur,token,6.5",
        "Div,Block Section,Instrument,Km\nPGT,Shoranur (SRR) - Nilambur (NIL),token,6.5\nPGT,TOTAL:,,6.5",
    ):
        outcome, taken = values_of(content)
        assert not outcome.problems, content
        ends = {"up_from": "SRR", "up_from_name": "Shoranur", "up_to": "NIL", "up_to_name": "Nilambur"}
        assert taken == [{"division": "PGT", "instrument": "token", "km": 6.5, **ends}]


def test_a_name_is_never_taken_for_a_code_nor_metres_for_km():
    assert faults(load(Sections, "Div,From,To,Instrument,Km\nPGT,Shoranur,Nilambur,token,6")) == [(2, "from")]
    outcome = load(Sections, "Div,Section,Instrument,Distance (m)\nPGT,A-B,token,150")
    assert [it.key for it in outcome.unanswered] == ["column:km"]


def test_trade_names_and_designations(line):
    for name, written in {
        "double_line": ["S.G.E.", "DLBI (SGE)", "SGE with BPAC", "Double Line"],
        "tokenless_handle": ["Daido", "Token less (FM, handle)", "Handle type tokenless"],
        "tokenless_push_button": ["Kyosan", "TLBI-PTJ", "Push-button"],
        "token": ["Neale’s Ball Token", "Neales"],
        "axle_counter_panel": ["UFSBI (SL)", "axle_counter_panel"],
        "axle_counter_panel_double": ["Double line UFSBI"],
    }.items():
        assert {instruments.read(it) for it in written} == {name}
    for name, written in {
        "station_master": ["Dy. S.S.", "ASM", "RG SM", "SS/SRR", "Stn. Supdt."],
        "signal_engineer": ["SSE/Sig/SRR", "JE-II (S&T)", "Senior Section Engineer (Signal)"],
        "maintainer": ["Tech-III", "Sr.Tech/Sig", "ESM Gr.I"],
        "controller": ["SCOR", "Dy.CHC/PGT"],
        "inspector": ["T.I."],
    }.items():
        assert {designations.read(it) for it in written} == {name}
    for read, doubtful in {
        instruments.read: ["Tokenless", "UFSBI", "BPAC", "Single line", "SGE single line", "Daido (to be replaced)"],
        designations.read: ["SSE", "JE/Tele", "SSE/P.Way", "Tech-I/TRD", "Pointsman", "SM/TI", "Admin Officer"],
    }.items():
        for text in doubtful:
            with pytest.raises(Ambiguous):
                read(text)


def test_the_line_column_names_a_track_or_settles_a_panel():
    rows = ["P,A,Ay,B,Be,SGE,5,-,Nil", "P,A,,B,,Daido,5,Third line,a - c / c-b", "P,B,,C,Ce,UFSBI,5,Double,"]
    _outcome, taken = values_of("\n".join([f"{SECTION_HEAD},Line,In place of", *rows]))
    assert [(it["track"], it["instrument"], it["replaces"]) for it in taken] == [
        ("", "double_line", []),
        ("3RD", "tokenless_handle", ["A-C", "C-B"]),
        ("", "axle_counter_panel_double", []),
    ]
    assert faults(sections("P,A,Ay,B,Be,SGE,5,Single", "P,B,,C,Ce,SGE,5,Up", more=",Line")) == [
        (2, "instrument"),
        (3, "line"),
    ]


def test_a_second_row_for_two_stations_is_asked_about():
    twins = f"{SECTION_HEAD}\n" + "P,A,Ay,B,Be,token,5\n" * 2
    outcome, rows = values_of(twins)
    assert len(rows) == 1 and "Row 3" in outcome.notes[0] and "track" in outcome.notes[0]
    assert faults(values_of(twins[:-2] + "6")[0]) == [(3, "up_to")]
    assert [it.get("track") for it in values_of(twins, answers={"row:3": "2nd"})[1]] == [None, "2ND"]
    chosen, rows = values_of(twins, answers={"row:3": "leave_out"})
    assert len(rows) == 1 and "as you chose" in chosen.notes[-1] and "as you chose" not in outcome.notes[-1]


def test_a_row_of_units_under_the_headings_is_passed_over_unless_they_are_other_units():
    outcome, rows = values_of(f"{SECTION_HEAD}\n,,,,,,(in Kms.)\nP,A,Ay,B,Be,token,5\n")
    assert not outcome.problems and [it["km"] for it in rows] == [5] and "passed over: 2" in outcome.notes[0]
    assert values_of(f"{SECTION_HEAD}\n,,,,,,miles\nP,A,Ay,B,Be,token,5\n")[0].problems


def test_a_repeated_row_is_a_repeat_whatever_its_case_and_spaces():
    outcome, rows = values_of(f"{SECTION_HEAD}\nP,A,Ay,B,Be,token,5\n P ,a,Ay,B,Be,Token,５\n")
    assert not outcome.problems and len(rows) == 1 and "Row 3" in outcome.notes[0]


def test_staff_under_an_offices_headings(line):
    outcome = load(
        People,
        "Sl.No.,P.F. Number,Name of the Staff,Desig.,Divn,Stn,Mobile No.,E-Mail ID\n"
        "1,011,One,Dy.SS,PGT,SRR/VNB,9000000011 / 9000000012,N.A.\n2,012,Two,-do-,-do-,Shoranur,Nil,-\n"
        "3,,Vacant,SM,PGT,VNB\n4,013,Three,TI,PGT,All,NA,\nTotal staff,3",
    )
    assert not outcome.problems and len(outcome.notes) == 3
    assert list(Staff.objects.values_list("staff_id", "role", "stations", "phone", "email")) == [
        ("011", "station_master", ["SRR", "VNB"], "9000000011", ""),
        ("012", "station_master", ["SRR"], "", ""),
        ("013", "inspector", [], "", ""),
    ]
    assert faults(staff("NA,-,SM,PGT,SRR", "A,Total Singh,SM,PGT,Nil")) == [
        (2, "staff_id"),
        (2, "name"),
        (3, "stations"),
    ]


def test_nil_may_be_a_station():
    sections("PGT,VNB,Vaniyambalam,NIL,Nilambur Road,token,5")
    assert faults(staff("A,One,TI,PGT,Nil")) == [(2, "stations")]
    staff("A,One,TI,PGT,NIL")
    assert Staff.objects.get().stations == ["NIL"]


def test_hidden_and_struck_rows_are_left_out_unless_wanted(line):
    def mark(sheet):
        sheet.row_dimensions[3].hidden = True
        sheet["B4"].font = Font(strike=True)
        sheet["E5"] = CellRichText(TextBlock(InlineFont(strike=True), "SRR"), " VNB")

    book = workbook("\n".join([STAFF_HEAD, *(f"{it},Name,SM,PGT,SRR" for it in "ABCD")]), mark)
    outcome = load(People, book)
    assert outcome.new_staff == ["A"] and "3, 4, 5" in outcome.notes[0]
    assert load(People, book, answers={"rows:hidden": "import"}).new_staff == ["B"]


def test_the_command_says_how_to_settle_each_doubt_and_writes_the_links(line, tmp_path):
    file, links = tmp_path / "staff.csv", tmp_path / "links.csv"
    file.write_text("PF No,HRMS ID,Name,Post,Station\n7,XY,One,SSE,SRR\n8,XZ,Two,Porter,SRR")
    command = ["import_staff", file, "--links", links]
    for answer in ("column:staff_id=2", "division=CODE", "role:sse=signal_engineer", "role:porter=leave_out"):
        with pytest.raises(CommandError, match=f"--choose {answer}"):
            call_command(*command)
        command += ["--choose", answer.replace("CODE", "PGT")]
    call_command(*command)
    assert Staff.objects.values_list("staff_id", "role").get() == ("XY", "signal_engineer")
    assert links.read_text().count("http") == 1 and links.stat().st_mode & 0o077 == 0
    with pytest.raises(CommandError, match="Cannot write"):
        call_command(*command)


def test_the_page_asks_and_then_imports(signed_in):
    admin = signed_in("ADMIN")

    def send(**answers):
        file = SimpleUploadedFile("s.csv", b"Block Section,From,To,Instrument,Km\nP-Q,Pe,Cue,Tokenless,4")
        return admin.post("/admin/import", {"kind": "sections", "file": file, "save": "", **answers}).text

    assert 'name="choose:instrument:tokenless"' in send()
    assert "Changes saved" not in send(**{"choose:instrument:tokenless": "token"})
    send(**{"choose:instrument:tokenless": "tokenless_handle"})
    assert Section.objects.values_list("division", "instrument").get(pk="P-Q") == ("SOUTH", "tokenless_handle")


def test_every_template_has_the_columns_of_its_import(signed_in):
    admin = signed_in("ADMIN")
    for kind, plan in PLANS.items():
        for ending in ("csv", "xlsx"):
            [problem] = load(plan, admin.get("/admin/import", {"kind": kind, "template": ending}).getvalue()).problems
            assert "no rows" in problem.text
    assert admin.get("/admin/import?kind=other&template=csv").status_code == 404


def test_links_are_for_the_divisions_staff_who_have_no_password(signed_in, client):
    staff("007,=1+1,TI,SOUTH,", "LATER,Later,TI,SOUTH,", "FAR,Far,TI,NORTH,")
    sent = signed_in("ADMIN").post("/admin/staff/password-links", {"staff_ids": "007 FAR AAA"})
    [row] = csv.DictReader(io.StringIO(sent.getvalue().decode("utf-8-sig")))
    assert (row["staff_id"], row["name"]) == ("'007", "'=1+1")
    assert "New password" in client.get(urlsplit(row["link"]).path, follow=True).text
