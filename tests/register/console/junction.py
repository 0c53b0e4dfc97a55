"""Bravo Junction, grown to as many as eight sections, with something awaiting its Station Master on every line."""

import json
import sqlite3
from contextlib import closing

from tests.support.yard import Yard

FURTHER = {"PPP": "Papa Cantonment", "QQQ": "Quebec Road", "RRR": "Romeo", "SSS": "Sierra Town", "TTT": "Tango"}
SECTIONS = ["AAA-BBB", "BBB-CCC", "BBB-DDD", *(f"{code}-BBB" for code in FURTHER)]
_GROW = """
import json
from register.models import Section, Staff, Station, Token
from tests.register.console.junction import FURTHER
from tests.support.seed import _session
def master(name, stations):
    return Staff.objects.create(
        staff_id=name, name=f"SM {name}", role="station_master", division_id="SOUTH", stations=stations
    )
for code, name in FURTHER.items():
    Station.objects.create(code=code, name=name)
    Section.objects.create(
        id=f"{code}-BBB", division_id="SOUTH", up_from_id=code, up_to_id="BBB", instrument="double_line", km=8
    )
tokens = {code: Token.issue(master(code, [code])) for code in FURTHER}
print(json.dumps([tokens, {"RELIEF": _session(master("RELIEF", ["AAA", "EEE", "GGG"]))}]))
"""


def grow(product):
    """Also adds RELIEF, who may work at AAA, EEE and GGG."""
    tokens, sessions = json.loads(product.tsr("shell", "-v", "0", "-c", _GROW).stdout)
    product.tokens, product.sessions = product.tokens | tokens, product.sessions | sessions
    return product


def _store(product, statement, *values):
    """An import would start a process of its own, which costs more than most of these tests."""
    with closing(sqlite3.connect(product.data / "register.sqlite3", timeout=60)) as database, database:
        assert database.execute(statement, values).rowcount == 1


def add_gates(product, section, *gates):
    """Each gate is its name, its station and whether it is interlocked."""
    stored = json.dumps([dict(zip(("name", "station", "interlocked"), it, strict=True)) for it in gates])
    _store(product, "UPDATE register_section SET stored_gates = ? WHERE id = ?", stored, section)


def add_running_lines(product, station, count, station_class):
    columns = "station, station_class, running_lines, seq, head, stored_state"
    names = ",".join(str(it + 1) for it in range(count))
    statement = f"INSERT INTO register_stationlog ({columns}) VALUES (?, ?, ?, 0, '', '{{}}')"
    _store(product, statement, station, station_class, names)
    return Yard(product.call, station)


def talk_on(product, section):
    """A dialogue in which each of the further stations speaks for itself."""
    talk = product.talk(section)
    send = talk.send
    talk.send = lambda who, action, **fields: send(who, action, **{"station": who[:3], **fields})
    return talk


def make_busy(product):
    """Fifteen steps await: one on each line."""
    talks = [talk_on(product, it).take_charge() for it in SECTIONS]
    for number, talk in enumerate(talks):
        far, coming, going = talk.other("BBB"), f"1260{number}", f"2261{number}"
        inward, outward = ("up", "down") if talk.up_to == "BBB" else ("down", "up")
        if far == "DDD":
            talk.line_clear(going, "single")
            continue
        if number % 2:
            talk(far, "enquire", line=inward, train=coming)
            talk.line_clear(going, outward)
        else:
            talk.line_clear(coming, inward)
            talk.signal(far, "train_entering", line=inward, train=coming)
            talk("BBB", "enquire", line=outward, train=going)
            talk(far, "give_pn", line=outward, train=going)
    return talks


def send_unit(talk, origin, train, unit, clear_to, line, enters=True):
    talk(origin, "ask_unit", line=line, train=train, unit=unit, clear_to=clear_to)
    pn = talk(talk.other(origin), "permit_unit", line=line, train=train)["pn"]
    talk(origin, "issue_unit_authority", line=line, train=train, pn=pn, loco_pilot="Loco Pilot")
    if enters:
        talk.signal(origin, "train_entering", line=line, train=train)


def add_works(product, talks):
    """Gives the busy junction running lines, gates, cautions, a trolley, and a line block with three units."""
    alpha, charlie, _delta, _papa, quebec, _romeo, sierra, tango = talks
    yard = add_running_lines(product, "BBB", 8, "A")
    yard("nominate", train="12600", running_line="1")
    yard("place_train", train="22611", running_line="2")
    yard("nominate", train="12604", running_line="3")
    yard("block_running_line", running_line="3", reason="Stabled load")

    add_gates(product, "AAA-BBB", ("21", "BBB", False), ("22A", "BBB", False))
    alpha("BBB", "advise_gate", line="down", gate="21", train="22610")
    add_gates(product, "QQQ-BBB", ("7", "QQQ", False))
    quebec.signal("QQQ", "gate_failed", gate="7", details="Boom broken")
    charlie("BBB", "issue_caution_order", line="up", train="22611", loco_pilot="Loco Pilot")
    charlie.signal("CCC", "impose_caution", km="77/3", speed=30, reason="Weak rail", each_train=True)
    sierra.signal("SSS", "trolley_notice", line="down", train="PT4", km="12/4", in_charge="SSE (P.Way)")

    tango("TTT", "withdraw", line="up")
    tango.signal("BBB", "impose_block", line="up", reason="Rail renewal", until="1230")
    send_unit(tango, "BBB", "MT1", "material_train", "BBB", "up")
    send_unit(tango, "BBB", "CSM952", "track_machine", "BBB", "up")
    send_unit(tango, "TTT", "TW3", "tower_wagon", "TTT", "up", enters=False)
    return yard
