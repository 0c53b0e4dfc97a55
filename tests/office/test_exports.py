"""ZIPs and spreadsheets."""

import hashlib
import io
import tempfile
import zipfile

import openpyxl
import pytest

from interlock import RULES
from office import batches
from office.exports import building, bundle, orders, sheets
from office.models import Export
from register.models import Entry, Staff
from register.outbox import jobs
from tests.forms.printed import cells_of, rows_of, text_of
from tests.forms.traffic import DAY
from tests.office.eventful import FORMULA, SECRET

EXPORTS = "/api/v1/exports"
UP = {"line": "up", "train": "12601"}


def ordered(call, who="DRM", **asked):
    status, export = call(who, "POST", EXPORTS, {"content": "entries", **asked})
    assert status == 202, export
    return f"{EXPORTS}/{export['id']}"


def files(settings):
    return list(settings.MEDIA_ROOT.glob("exports/*/*"))


def test_each_spreadsheet(eventful_day, flags, exported, monkeypatch):
    monkeypatch.setattr(batches, "SIZE", 7)  # many entries share a time, so this splits ties
    entries = rows_of(exported("entries"))
    assert sorted(it["hash"] for it in entries) == sorted(Entry.objects.values_list("hash", flat=True))
    given = {it["train"]: it["pn"] for it in entries if it["action"] == "give_pn"}
    assert given.pop("12609") == "" and all(given.values())
    enquiry = next(it for it in entries if it["train"] == "12609")
    assert (enquiry["particulars"], enquiry["struck_through"]) == ("Description: Mail", "Description: Mial")

    heads, *rows = cells_of(exported("entries", format="xlsx", station="AAA", train="12609"))
    assert [it.value for it in heads[:4]] == ["Section", "Entry", "Time", "Recorded at"] and len(heads) == len(enquiry)
    assert [row[7].value for row in rows] == [RULES["enquire"].label, RULES["give_pn"].label]
    assert str(rows[0][2].value) == enquiry["at"] == f"{DAY} 09:09:10"
    assert SECRET not in [str(cell.value) for row in rows for cell in row]

    assert [it["text"] for it in rows_of(exported("exceptions", kind="correction"))] == [
        it["text"] for it in flags("kind=correction") if FORMULA in it["text"]
    ] != []  # fmt: skip
    assert [it["train"] for it in rows_of(exported("forms", type="T/C 1425"))] == ["16607"]
    assert [it["number"] for it in rows_of(exported("failures", station="CCC"))] == ["BBB/F1"]
    assert [rows_of(exported(content, "DRM-N")) for content in ("entries", "forms", "failures", "exceptions")] == [
        []
    ] * 4


@pytest.mark.parametrize(
    "typed", ["=1+1", "+SUM(A1)", "-2+3", "@A1", "\t=1", " \u200b=1", "＝1", "'quoted", "01234", "6-1", "612/4", "1e5"]
)
def test_text_that_a_spreadsheet_would_run_or_convert_stays_text(typed):
    as_csv, as_xlsx = io.BytesIO(), io.BytesIO()
    sheets.write_csv(as_csv, "sheet", ["text", "plain"], [[typed, "12601"]])
    sheets.write_xlsx(as_xlsx, "sheet", ["text"], [[typed]])
    assert rows_of(as_csv.getvalue()) == [{"text": f"'{typed}", "plain": "12601"}]
    (cell,) = cells_of(as_xlsx.getvalue())[1]
    assert (cell.value, cell.data_type) == (typed, "s")


def test_what_would_break_a_workbook_is_replaced():
    file = io.BytesIO()
    sheets.write_xlsx(file, "sheet", ["a", "b", "c"], [["bell\x07\u202e", "#REF!", "स्टेशन"]])
    cells = cells_of(file.getvalue())[1]
    assert [(it.value, it.data_type) for it in cells] == [("bell\ufffd\ufffd", "s"), ("#REF!", "s"), ("स्टेशन", "s")]


def test_a_zip_has_an_index_and_no_unrepeated_number(talk, exported):
    talk.go_on_paper()
    talk("AAA", "enquire_on_paper", **UP)
    talk("BBB", "reply_on_paper", **UP, pn=SECRET)
    jobs.drain("urgent")  # so that the giver's copy is on the shelf too
    archive = zipfile.ZipFile(io.BytesIO(exported("documents", station="BBB")))
    index = rows_of(archive.read("index.csv"))
    assert [it["type"] for it in index] == ["T/B 1425", "register", "failure_register"]
    assert archive.namelist() == [*(it["file"] for it in index), "index.csv"]
    assert all(hashlib.sha256(archive.read(it["file"])).hexdigest() == it["sha256"] for it in index)
    reply, register, _ = (text_of(archive.read(it["file"])) for it in index)
    assert "Withheld until repeated" in reply and "••" in register
    assert SECRET not in f"{reply} {register}".replace(".", " ").split()


def test_progress_is_shown_and_other_work_is_not_held_up(talk, call, signed_in, monkeypatch):
    monkeypatch.setattr(building, "REPORT_SECONDS", 0)
    export, register, seen = (
        ordered(call, content="documents", station="AAA"),
        f"/api/v1/registers/AAA/AAA-BBB/{DAY}.pdf",
        [],
    )
    documents = bundle._documents

    def watched(search):
        for document in documents(search):
            shown = signed_in("DRM").get("/office/exports", headers={"HX-Request": "true"}).text
            seen.append(("Being built: 1 of 2" in shown, call("AAA", "GET", register)[0]))
            yield document

    monkeypatch.setattr(bundle, "_documents", watched)
    assert call("DRM", "GET", f"{export}/file")[1]["code"] == "not_ready"
    jobs.drain("bulk")
    assert seen == [(False, 202), (True, 200)]


def test_an_export_is_its_requesters_until_it_expires(talk, call, clock, settings):
    export = ordered(call)
    assert ordered(call) == export
    jobs.drain("bulk")
    assert [call(who, "GET", f"{export}/file")[0] for who in ("DRM", "TI", "DRM-N")] == [200, 404, 404]
    assert call("TI", "DELETE", export)[0] == 404
    Staff.objects.filter(staff_id="DRM").update(division="NORTH")
    assert call("DRM", "GET", f"{export}/file")[1]["code"] == "posting_changed"

    clock.wait(hours=24, seconds=1)
    assert (call("DRM", "GET", export)[0], len(files(settings))) == (404, 1)
    jobs.drain("bulk")
    assert (files(settings), Export.objects.count()) == ([], 0)


def test_cancelling_stops_the_work(talk, call, settings, monkeypatch):
    monkeypatch.setattr(building, "REPORT_SECONDS", 0)
    export, answers = ordered(call), []
    monkeypatch.setattr(jobs, "give_way", lambda job: answers.append(call("DRM", "DELETE", export)[0]))
    jobs.drain("bulk")
    assert (answers, files(settings), call("DRM", "GET", EXPORTS)[1]["results"]) == ([204], [], [])


def test_a_build_is_tried_again_and_then_said_to_have_failed(talk, call, clock, signed_in, monkeypatch):
    tries = []
    monkeypatch.setitem(sheets.WRITERS, "csv", lambda *_: tries.append(1) or 1 / 0)
    export = ordered(call)
    for _ in range(building.TRIES + 1):
        clock.wait(minutes=1)
        jobs.drain("bulk")
    assert len(tries) == building.TRIES
    assert call("DRM", "GET", export)[1]["status"] == "failed"
    assert "Ask for it again" in signed_in("DRM").get("/office/exports").text


def test_limits_and_bad_orders(talk, call, signed_in, monkeypatch):
    def refusal(body):
        status, answer = call("DRM", "POST", EXPORTS, body)
        return status, answer.get("field") or answer["code"]

    assert refusal([]) == (400, "body")
    assert refusal({}) == (400, "content")
    assert refusal({"content": "documents", "format": "csv"}) == (400, "format")
    assert refusal({"content": "failures", "train": "12601"}) == (400, "train")
    assert refusal({"content": "entries", "since": 2026}) == (400, "since")
    assert refusal({"content": "entries", "since": "2020-01-01"}) == (400, "until")
    assert refusal({"content": "documents", "train": "99999"}) == (400, "nothing_found")
    with monkeypatch.context() as smaller:
        smaller.setattr(orders, "MOST_ROWS", 1)
        assert refusal({"content": "entries"}) == (400, "too_much")
    for station in ("AAA", "BBB", "CCC"):
        ordered(call, station=station)
    assert refusal({"content": "entries"}) == (429, "too_many_waiting")
    page = signed_in("DRM").post("/office/exports", {"content": "entries", "station": "Nowhere"})
    assert page.status_code == 400 and "Station: is not the code" in page.text and 'value="Nowhere"' in page.text


def test_the_inquiry_extract_is_offered_on_the_page(talk, signed_in):
    def ask(section, first):
        return signed_in("DRM").get("/office/inquiry", {"section": section, "from": first, "to": DAY})

    assert b"take_charge" in ask("AAA-BBB", DAY).getvalue()
    assert "more than 31 days" in ask("AAA-BBB", "2026-01-01").text
    assert "Choose one of your sections" in ask("XXX-YYY", DAY).text


@pytest.mark.parametrize(
    "asked", [{"format": "xlsx"}, {"format": "csv"}, {"content": "documents"}], ids=["xlsx", "csv", "zip"]
)
def test_an_export_needs_no_temporary_folder(talk, call, monkeypatch, tmp_path, asked):
    export = ordered(call, section="AAA-BBB", **asked)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))
    jobs.drain("bulk")
    assert call("DRM", "GET", export)[1]["status"] == "ready"


def test_a_half_written_sheet_has_no_file_that_a_killed_worker_would_leave(settings, monkeypatch, tmp_path):
    settings.DATA_DIR = tmp_path
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    named, file = [], io.BytesIO()

    def rows():
        yield ["first"]
        named.extend(tmp_path.iterdir())
        yield ["second"]

    sheets.write_xlsx(file, "entries", ["text"], rows())
    assert named == []
    assert b"second" in b"".join(map(zipfile.ZipFile(file).read, zipfile.ZipFile(file).namelist()))


def test_a_large_inquiry_extract_needs_no_temporary_folder(talk, call, monkeypatch, tmp_path):
    monkeypatch.setattr("register.inquiry.writing.write", lambda file, *period: file.write(bytes(2_000_000)))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))
    status, content = call("DRM", "GET", f"/api/v1/sections/AAA-BBB/inquiry?from={DAY}&to={DAY}")
    assert (status, len(content)) == (200, 2_000_000)


def test_a_month_is_one_order(clock, talk, call, exported, monkeypatch):
    monkeypatch.setattr(sheets, "ROWS_ON_A_SHEET", 3)
    monkeypatch.setattr(building, "RENEW_SECONDS", 0)
    talk.go_on_paper()
    archive = zipfile.ZipFile(io.BytesIO(exported("everything", month="March 2026", station="AAA")))
    index = rows_of(archive.read("index.csv"))
    assert {it["type"] for it in index} >= {"register", "failure_register", "spreadsheet"}
    assert all(hashlib.sha256(archive.read(it["file"])).hexdigest() == it["sha256"] for it in index)
    book = openpyxl.load_workbook(io.BytesIO(archive.read("entries.xlsx")))
    assert [row[1].value for sheet in book for row in sheet.iter_rows(min_row=2)] == [1, 2, 3, 4, 5, 6]
    assert book.sheetnames == ["Register entries", "Register entries 2"]
    for sheet in book:
        assert (sheet.freeze_panes, sheet.auto_filter.ref, sheet.column_dimensions["C"].width) == ("A2", "A1:U4", 20)
        assert (sheet["C2"].is_date, sheet["C2"].number_format) == (True, "dd-mm-yyyy hh:mm:ss")
    for bad in ({"month": "13-2026"}, {"month": "2027-01"}, {"since": DAY, "month": "2026-03"}, {"train": "12601"}):
        assert call("DRM", "POST", EXPORTS, {"content": "everything", **bad})[1]["field"] == list(bad)[-1]
