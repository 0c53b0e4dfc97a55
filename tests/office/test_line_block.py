"""A day's line block suspends an instrument, but nobody is told that something has failed."""

from register import clock
from tests.register.console.junction import send_unit


def test_it_is_shown_once_as_a_block_until_the_instrument_really_fails(talk, call, signed_in):
    def told():
        position = call("DRM", "GET", f"/api/v1/failure-position/{clock.today()}")[1]
        return [
            "AAA-BBB" in str(position),
            "Block instrument" in signed_in("AAA").get("/failures/banner").text,
            "Block working suspended" in signed_in("CTRL").get("/board").text,
        ]

    talk.signal("AAA", "impose_block", line="up", reason="Tamping")
    send_unit(talk, "AAA", "TW 3", "tower_wagon", "BBB", "up")
    talk.signal("AAA", "impose_caution", km="77/3", speed=30, reason="Weak rail")
    assert told() == [False, False, False]
    assert "TW 3 is inside" in signed_in("CTRL").get("/board").text
    outstanding = signed_in("TI").get("/office/station?station=AAA").text.partition("Late entries:")[0]
    assert outstanding.count("77/3") == 1
    talk.signal("BBB", "suspend", cause="glass_broken")
    assert told() == [True, True, True]
