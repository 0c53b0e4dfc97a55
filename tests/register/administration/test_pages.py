import uuid

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import IntegrityError, transaction

from register.models import Change, Section, Staff, Station
from tests.register.importing.files import SECTION_HEAD, STAFF_HEAD, everything, sections, staff

TRACK = {"instrument": "token", "rule_book": "standard", "km": "5"}
SM = {"name": "SM", "role": "station_master", "stations": "AAA", "in_service": "on"}


@pytest.fixture
def admin(signed_in):
    return signed_in("ADMIN")


def page_of(who):
    return f"/admin/staff/{Staff.objects.get(staff_id=who).pk}"


def upload(client, kind, *lines, button="save"):
    file = SimpleUploadedFile("file.csv", "\n".join(lines).encode())
    return client.post("/admin/import", {"kind": kind, "file": file, button: ""}).context["outcome"]


@pytest.mark.parametrize(
    ("route", "form", "field"),
    [
        ("/admin/staff/new", SM | {"staff_id": "aaa"}, "staff_id"),
        ("/admin/staff/new", SM | {"staff_id": "NEW", "stations": ""}, "stations"),
        ("/admin/staff/new", SM | {"staff_id": "NEW", "stations": "AAA XXX"}, "stations"),
        ("/admin/sections/new", TRACK | {"up_from": "aaa", "up_to": "bbb"}, "up_to"),
        ("/admin/sections/new", TRACK | {"up_from": "BBB", "up_to": "AAA"}, "up_to"),
        ("/admin/sections/new", TRACK | {"up_from": "AAA", "up_to": "XXX"}, "up_to"),
        ("/admin/sections/new", TRACK | {"up_from": "AAA", "up_to": "CCC", "up_to_name": "Slip"}, "up_to_name"),
        ("/admin/sections/AAA-BBB", TRACK | {"km": "far"}, "km"),
        ("ADMIN", SM, "role"),
        ("ADMIN", {"name": "Admin", "role": "admin"}, "in_service"),
    ],
)
def test_a_form_is_refused_at_the_field_and_changes_nothing(admin, route, form, field):
    before = everything()
    page = admin.post(route if route.startswith("/") else page_of(route), form)
    assert list(page.context["form"].errors) == [field]
    assert everything() == before


def test_a_posted_division_or_id_is_ignored(admin):
    admin.post(page_of("BBB"), SM | {"division": "NORTH", "staff_id": "XXX"})
    assert Staff.objects.values_list("division", "stations").get(staff_id="BBB") == ("SOUTH", ["AAA"])
    assert Staff.objects.get(staff_id="XXX").stations == ["XXX"]


def test_an_upload_reaches_only_the_own_division(admin):
    sections("NORTH,CCC,,XXX,,token,5")  # CCC is now a boundary station
    before = everything()
    people = ["N1,N,admin,NORTH,", "N2,N,admin,EAST,", "xxx,N,controller,SOUTH,", "N3,N,maintainer,SOUTH,YYY"]
    found = upload(admin, "staff", STAFF_HEAD, *people).problems
    assert [it.column for it in found] == ["division", "division", "staff_id", "stations"]
    tracks = ["SOUTH,XXX,,YYY,,double_line,8", "SOUTH,CCC,,XXX,,token,5", "SOUTH,BBB,,CCC,Renamed,double_line,8"]
    assert [it.row for it in upload(admin, "sections", SECTION_HEAD, *tracks).problems] == [2, 3, 4]
    assert everything() == before


def test_changes_are_recorded_for_good_and_shown_to_their_division(admin, signed_in):
    admin.post("/admin/stations/AAA", {"name": "<b>Alpha</b>"})
    assert Change.objects.values_list("by", "subject").get() == ("ADMIN", "AAA")
    assert "Alpha Road → &lt;b&gt;Alpha" in signed_in("TI").get("/admin/changes").text
    assert "Alpha" not in signed_in("ADMIN-N").get("/admin/changes").text
    for tamper in (Change.objects.all().delete, lambda: Change.objects.update(by="")):
        with pytest.raises(IntegrityError), transaction.atomic():
            tamper()


def test_an_end_goes_on_paper_and_back_by_entries(admin, talk):
    def send(**form):
        return admin.post("/admin/sections/AAA-BBB/paper", {"id": uuid.uuid4(), "end": "BBB", **form}, follow=True).text

    assert "reason: is missing" in send()
    assert "keeps a paper book" in send(reason="Terminal burnt out")
    assert "already kept on paper" in send(reason="Again")
    assert "keeps a paper book" not in send(back="")
    made = [(it["action"], it["staff_id"], it["ink"]) for it in talk.entries()[2:]]
    assert made == [("keep_on_paper", "ADMIN", "red"), ("leave_paper", "ADMIN", "red")]


def test_only_a_section_with_no_record_can_be_removed(admin, talk):
    def remove(section):
        return admin.post(f"/admin/sections/{section}/remove", follow=True).text

    assert "has records" in remove("AAA-BBB")
    assert "HHH would be left at HHH" in remove("GGG-HHH")
    assert Section.objects.count() == 8
    staff("HHH,SM,station_master,SOUTH,GGG")
    assert "is removed" in remove("GGG-HHH")
    assert list(Station.objects.filter(pk__in=["GGG", "HHH"]).values_list("pk", flat=True)) == ["GGG"]


def test_a_token_is_revoked_only_through_its_holder(admin, call):
    own, foreign = (Staff.objects.get(staff_id=it).tokens.get().pk for it in ("AAA", "XXX"))
    assert admin.post(f"{page_of('AAA')}/tokens/{foreign}/revoke").status_code == 404
    assert admin.post(f"{page_of('AAA')}/tokens/{own}/revoke").status_code == 302
    assert [call(it, "GET", "/api/v1/sections")[0] for it in ("AAA", "XXX")] == [401, 200]
