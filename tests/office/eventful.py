"""A day with every kind of exception. As a program, it writes one on the date given, and has its report issued."""

import sys
from datetime import date, datetime, timedelta
from unittest import mock

from tests.forms import traffic
from tests.support.railway import Talk

SECRET = "73"  # given to 12609, and never repeated
FORMULA = "=HYPERLINK(A1) <b>जाँच</b>"


def timed_run(talk, clock, train, *, waits=1, runs=8):
    step = {"line": "up", "train": train}
    talk.line_clear(train)
    clock.wait(minutes=waits)
    talk.signal(talk.up_from, "train_entering", **step)
    clock.wait(minutes=runs)
    talk.signal(talk.up_to, "train_out", **step, proof="tail_lamp")


def slips(talk, clock):
    timed_run(talk, clock, "12601", runs=31)
    timed_run(talk, clock, "12603", runs=2)
    timed_run(talk, clock, "12605", waits=26)
    talk.refused("AAA", "train_entering", line="up", train="12607")
    step = {"line": "up", "train": "12609"}
    enquiry = talk("AAA", "enquire", **step, description="Mial")
    talk("AAA", "correct", entry=enquiry["seq"], field="description", value="Mail", reason=FORMULA)
    talk("BBB", "give_pn", **step, pn=SECRET)
    talk.refused("AAA", "ask_line_clear", **step, pn="37")
    talk("BBB2", "take_charge", test="passed", reason="Relieved man taken ill")


def troubles(talk, clock):
    step = {"line": "up", "train": "16605"}
    talk.line_clear("16605")
    talk.signal("BBB", "train_entering", **step)
    talk("CCC", "hand_over", reason="End of shift")
    talk("CCC", "take_charge", test="passed")
    clock.wait(minutes=9)
    talk.signal("BBB", "verify_clear", **step, reason="Seen complete by the pointsman")
    talk.signal("CCC", "emergency", line="down", bell="6", details="Tree across the line")
    clock.wait(minutes=20)
    talk.signal("CCC", "obstruction_removed", line="down")
    talk.go_on_paper()
    clock.wait(minutes=5)
    talk.ticket("16607")
    talk.signal("BBB", "train_entering", line="up", train="16607")
    clock.wait(minutes=8)
    talk.signal("CCC", "train_out", line="up", train="16607", proof="tail_lamp")


def outage(talk, clock):
    clock.wait(minutes=40)
    talk.at(clock() - timedelta(minutes=30))
    talk.line_clear("17229")
    talk.at(None)
    talk.signal("GGG", "gap", line="up", pages="14 to 15", holds="line_closed")
    talk.signal("HHH", "irregularity", line="down", kind="entered_without_authority", train="17230")
    talk("GGG", "keep_on_paper", end="HHH", reason="Terminal failed")


def day(talk_on, clock):
    # A number drawn by chance could be the secret one, which would then be refused or look like a leak.
    with mock.patch("register.sections.recording._draw", lambda: ("21", "58")):
        slips(talk_on("AAA-BBB"), clock)
        troubles(talk_on("BBB-CCC"), clock)
        outage(talk_on("GGG-HHH"), clock)


def main(on, runtime_role):
    import django

    django.setup()
    from django.db import connection
    from django.test import Client, override_settings

    from office.report import issuing
    from register.models import Job, Staff, Token
    from tsr.operations import grants

    with override_settings(RUNTIME_ROLE=runtime_role):
        grants.grant()
    connection.close()
    connection.settings_dict["USER"] = runtime_role

    tokens, client = {it.staff_id: Token.issue(it) for it in Staff.objects.all()}, Client(SERVER_NAME="localhost")
    clock = traffic.Clock()
    clock.time = datetime.combine(date.fromisoformat(on), traffic.MORNING.timetz())
    call = traffic.caller(client, tokens)
    with mock.patch("register.clock.now", clock):
        day(lambda section: Talk(call, section).take_charge(), clock)
    issuing.catch_up()
    Job.objects.filter(kind__startswith="forms.print").delete()  # to save time, only those asked for are made


if __name__ == "__main__":
    main(*sys.argv[1:])
