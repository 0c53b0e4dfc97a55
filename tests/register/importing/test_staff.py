from register.models import Staff
from tests.register.importing.files import everything, faults, staff


def test_staff_are_added_and_updated(tokens, call):
    rows = [
        'sm9,एक,Station Master,south,"bbb, aaa",sm9@example.org,+91 98765-43210',
        "aaa,Moved,station_master,SOUTH,CCC,,",
    ]
    assert not staff(*rows, more=",email,phone").problems
    new = Staff.objects.get(staff_id="sm9")
    assert (new.name, new.role, new.division_id, new.stations) == ("एक", "station_master", "SOUTH", ["AAA", "BBB"])
    assert (new.phone, new.has_password) == ("+919876543210", False)
    assert Staff.objects.get(staff_id="AAA").has_password
    assert [it["id"] for it in call("AAA", "GET", "/api/v1/sections")[1]["results"]] == ["BBB-CCC"]
    before = everything()
    assert not staff(*rows, more=",email,phone").changes
    assert everything() == before


def test_every_bad_row_is_reported_by_number_and_nothing_changes(tokens):
    before = everything()
    outcome = staff(
        "OK,Good,controller,EAST,,",
        "A,No stations,station_master,SOUTH,,",
        "B,Unknown station,station_master,SOUTH,ZZZ,",
        "C,Station of another division,maintainer,SOUTH,XXX,",
        "D E,,guard,SOUTH,,nobody",
        "ok,Other,controller,EAST,,",
        more=",email",
    )
    assert faults(outcome) == [
        *[(3, "stations"), (4, "stations"), (5, "stations")],
        *[(6, "staff_id"), (6, "name"), (6, "role"), (6, "email"), (7, "staff_id")],
    ]
    assert everything() == before


def test_only_the_column_puts_somebody_back_in_service(tokens, call):
    row = "CTRL,CTRL South,controller,SOUTH,"
    staff(f"{row},No", more=",in_service")
    staff(row)
    staff(f"{row},", more=",in_service")
    assert not Staff.objects.get(staff_id="CTRL").is_active
    staff(f"{row},yes", more=",in_service")
    assert Staff.objects.get(staff_id="CTRL").is_active
    assert call("CTRL", "GET", "/api/v1/sections")[0] == 401
