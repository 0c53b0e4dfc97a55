"""Dialogues that issue every form. The tests read them, and the manual's samples are made from them."""

import json
import uuid
from datetime import datetime, timedelta

from interlock.fields import MEANS
from register.clock import IST
from tests.support.yard import Yard

DAY = "2026-03-10"
MORNING = datetime.fromisoformat(f"{DAY}T08:00:10").replace(tzinfo=IST)


class Clock:
    """Stands in for `register.clock.now`, so that nothing depends on the time of day."""

    def __init__(self):
        self.time = MORNING

    def __call__(self):
        return self.time

    def wait(self, **span):
        self.time += timedelta(**span)


def caller(client, tokens):
    """What the `call` fixture is, for programs."""

    def call(who, method, route, body=None):
        send, headers = getattr(client, method.lower()), {"Authorization": f"Token {tokens[who]}"}
        reply = send(route, body, content_type="application/json", headers=headers)
        return reply.status_code, reply.json()

    return call


def on_failure(call, failure, who, action, **fields):
    body = {"id": str(uuid.uuid4()), "action": action, **fields}
    status, event = call(who, "POST", f"/api/v1/failures/{failure['id']}/events", body)
    assert status == 201, event
    return event


def report_signal(call, station="AAA"):
    body = {"id": str(uuid.uuid4()), "station": station, "gear": "signal", "gear_name": "S-12", "details": "Blank"}
    status, answer = call(station, "POST", "/api/v1/failures", body)
    assert status == 201, answer
    return call(station, "GET", "/api/v1/failures")[1]["results"][0]


def ask_disconnection(call, failure):
    fields = {"gear_name": "S-12", "work": "Change the lamp unit", "minutes": 30, "signals_affected": "S-12"}
    return on_failure(call, failure, "SE", "ask_disconnection", **fields)


def interrupt(talk):
    talk.signal(talk.up_from, "suspend", cause="bell_failed")
    talk(talk.up_from, "interrupt", unavailable=list(MEANS))


def open_communication(talk, waiting=("56323", "56601")):
    """Gives the entries that send the engine out and back. It has yet to start back."""
    here, there, engine = talk.up_from, talk.up_to, {"line": "single", "train": "LE 40123"}
    interrupt(talk)
    out = talk(here, "open_communication", **engine, vehicle="light_engine", loco_pilot="LP", waiting=list(waiting))
    run_alone(talk, here, **engine)
    return out, talk(there, "return_engine", **engine, loco_pilot="LP", pn="73")


def run_alone(talk, sender, **train):
    talk(sender, "train_entering", **train)
    talk(talk.other(sender), "train_out", **train, proof="tail_lamp")


def double_line_day(talk, clock):
    """Trains on the instrument, a shunt, a failure worked on tickets, a correction and a relief."""
    for train, line, description in (("16605", "up", "Ernad Express"), ("56324", "down", "Passenger")):
        talk.line_clear(train, line, description=description)
        clock.wait(minutes=2)
        talk.signal(talk.up_from if line == "up" else talk.up_to, "train_entering", line=line, train=train)
        clock.wait(minutes=8)
        talk.signal(
            talk.up_to if line == "up" else talk.up_from, "train_out", line=line, train=train, proof="tail_lamp"
        )
    talk.go_on_paper()
    clock.wait(minutes=6)
    ticket = talk.ticket("12601", loco_pilot="लोको पायलट")
    clock.wait(minutes=3)
    talk.run("12601")
    talk("AAA", "correct", entry=ticket["seq"], field="book_serial", value="40417", reason="Left out")
    clock.wait(minutes=9)
    talk.ticket("12602", "down")
    shunt = {"line": "up", "train": "MT 7"}
    talk("AAA", "enquire_on_paper", **shunt, purpose="block_forward", train_type="material")
    pn = talk("BBB", "reply_on_paper", **shunt)["pn"]
    back = (clock() + timedelta(minutes=45)).isoformat()
    work = {"movement": "Unload ballast at km 3", "guard": "Guard", "return_by": back, "shunt_key": True}
    order = talk("AAA", "issue_order", **shunt, pn=pn, loco_pilot="LP of MT 6", **work)
    talk("AAA", "correct", entry=order["seq"], field="loco_pilot", value="LP of MT 7", reason="Slip of the pen")
    talk.signal("AAA", "train_entering", **shunt)
    clock.wait(minutes=40)
    talk.signal("AAA", "shunt_complete", **shunt, key_restored=True)
    talk("AAA", "hand_over", reason="End of shift")
    talk("AAA2", "take_charge", test="passed", counter="417")


def abnormal_double_line(talk, clock):
    here, there = talk.up_from, talk.up_to
    talk.line_clear("GFCJ")
    talk.signal(here, "train_entering", line="up", train="GFCJ")
    engine = {"line": "up", "train": "LE 22301"}
    talk.signal(here, "ask_relief", **engine, reason="Engine of GFCJ failed")
    talk(here, "issue_relief_authority", **engine, loco_pilot="LP", km="612/4", clear_to=there)
    talk.signal(here, "start_single_line", line="down", reason="GFCJ disabled", certified_by="SSE/P.Way", km="612/4")
    talk.signal(here, "adopt_means", means="block_phone")
    talk.ticket("16307", "down", sender=here)


def interrupted_double_line(talk, clock):
    talk.pass_train("17229")
    interrupt(talk)
    clock.wait(minutes=31)
    talk(talk.up_from, "issue_authority", line="up", train="12685", loco_pilot="LP")


def opening_on_a_single_line(talk, clock):
    here = talk.up_from
    open_communication(talk)
    run_alone(talk, talk.up_to, line="single", train="LE 40123")
    for train in ("56323", "56601"):
        clock.wait(minutes=31)
        talk(here, "issue_conditional_ticket", line="single", train=train, pn="73", loco_pilot="LP")
        run_alone(talk, here, line="single", train=train)
    talk.signal(here, "restore", means="block_phone")


def token_day(talk, clock):
    here, there = talk.up_from, talk.up_to
    talk(here, "token_balance", count=18)
    for train, sender, token in (("56611", here, "14"), ("56612", there, "9")):
        talk.line_clear(train, "single", sender, description="Passenger")
        talk(sender, "issue_token", line="single", train=train, token=token)
        talk.signal(sender, "train_entering", line="single", train=train)
        clock.wait(minutes=12)
        talk.signal(talk.other(sender), "train_out", line="single", train=train, proof="tail_lamp", token=token)


def give_gates(section, *gates):
    """Each gate is its name, its station, whether it is interlocked, and its kilometre."""
    from register.models import Section

    listed = [dict(zip(("name", "station", "interlocked", "km"), gate, strict=True)) for gate in gates]
    Section.objects.filter(pk=section).update(stored_gates=json.dumps(listed))


def close_gate(talk, station, gate, train, pn="58", line="up"):
    talk(station, "advise_gate", line=line, gate=gate, train=train)
    return talk(station, "gate_closed", line=line, gate=gate, train=train, pn=pn)


def send_unit(talk, sender, train, unit, clear_to, line="up", **more):
    talk(sender, "ask_unit", line=line, train=train, unit=unit, clear_to=clear_to, **more)
    pn = talk(talk.other(sender), "permit_unit", line=line, train=train)["pn"]
    return talk(sender, "issue_unit_authority", line=line, train=train, pn=pn, loco_pilot="Operator")


def engineering_day(talk, clock):
    """Cautions, a failed gate and trolleys on the Up line, and then a line block with each kind of unit."""
    here, there = talk.up_from, talk.up_to
    give_gates(talk.section, ("21", there, False, "78/1"), ("22", here, True, "76/2"))
    talk(here, "enquire", line="up", train="12601")
    talk(here, "issue_caution_order", line="up", train="12601", loco_pilot="LP")
    talk(here, "advise_gate", line="up", gate="22", train="12601")
    close_gate(talk, there, "21", "12601")
    talk(here, "ask_line_clear", line="up", train="12601", pn=talk(there, "give_pn", line="up", train="12601")["pn"])
    talk(there, "give_line_clear", line="up", train="12601")
    clock.wait(minutes=2)
    talk.signal(here, "impose_caution", line="up", km="77/10", speed=30, reason="Deep screening", in_charge="SSE/P.Way")
    weld = talk.signal(there, "impose_caution", km="77/3", speed=20, reason="Weld failure", each_train=True)
    talk.signal(there, "gate_failed", gate="21", details="No answer")
    notice = talk.signal(here, "trolley_notice", line="up", train="PT 4", km="79", in_charge="JE/P.Way", until="11:00")
    talk(here, "issue_caution_order", line="up", train="12601", loco_pilot="LP", guard="Guard")
    talk.signal(here, "train_entering", line="up", train="12601")
    talk(here, "ask_following_trolley", line="up", train="MT 2", clear_day=True)
    pn = talk(there, "permit_following_trolley", line="up", train="MT 2")["pn"]
    talk(here, "issue_following_permit", line="up", train="MT 2", pn=pn, loco_pilot="ADEN")
    clock.wait(minutes=9)
    talk.signal(here, "end_trolley_notice", entry=notice["seq"])
    talk.signal(there, "cancel_caution", entry=weld["seq"])
    talk.signal(there, "gate_restored", gate="21", certified_by="ESM")
    talk(here, "cancel_authority", line="up", train="MT 2", recovered=True)
    talk.signal(there, "train_out", line="up", train="12601", proof="tail_lamp")
    talk.signal(here, "impose_block", line="up", reason="Tamping", until="12:30")
    for clear_to in (here, there):
        units = {"BT 1": "material_train", "CSM 952": "track_machine", "TW 7": "tower_wagon"}
        for train, unit in units.items():
            send_unit(talk, here, train, unit, clear_to, km="76/4 to 78/0", in_charge="SSE/TM")
        for train in units:
            talk(here, "cancel_authority", line="up", train=train, recovered=True)
    talk.signal(here, "adopt_means", means="block_phone")
    talk(here, "enquire_on_paper", line="up", train="MT 3", train_type="trolley")
    close_gate(talk, there, "21", "MT 3")
    pn = talk(there, "reply_on_paper", line="up", train="MT 3")["pn"]
    talk(here, "issue_ticket", line="up", train="MT 3", pn=pn, loco_pilot="ADEN", motor_trolley=True)


def at_a_station(call, talk):
    yard = Yard(call, talk.up_to, "1", "2")
    yard("block_running_line", running_line="2", reason="Stabled load")
    yard("nominate", train="56701", running_line="2", obstructed=True, loco_pilot="LP")
    yard(
        "pass_defective_signal",
        train="56702",
        signal="starter",
        signal_number="S-4",
        loco_pilot="LP",
        points_secured=True,
    )
    ahead = {"for_station": talk.up_from, "signal": "home", "signal_number": "S-2", "reception_line": "3"}
    yard("warn_of_defective_signal", train="56702", loco_pilot="LP", **ahead)


def every_form(call, talk_on, clock):
    double_line_day(talk_on("AAA-BBB"), clock)
    abnormal_double_line(talk_on("BBB-CCC"), clock)
    interrupted_double_line(talk_on("XXX-YYY"), clock)
    opening_on_a_single_line(talk_on("DDD-EEE"), clock)
    token_day(talk_on("BBB-DDD"), clock)
    engineering_day(talk_on("GGG-HHH"), clock)
    at_a_station(call, talk_on("FFF-GGG"))
    failure = report_signal(call)
    ask_disconnection(call, failure)
    for who, action in (("AAA", "consent"), ("SE", "reconnect"), ("AAA", "confirm_reconnection")):
        clock.wait(minutes=10)
        on_failure(call, failure, who, action)
    on_failure(call, failure, "AAA", "detain", train="16606", minutes=12)
    on_failure(call, failure, "SE", "rectify", cause_found="Lamp unit failed", action_taken="Replaced")
    on_failure(call, failure, "AAA", "accept")
