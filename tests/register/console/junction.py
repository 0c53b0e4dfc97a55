"""Bravo Junction, grown to as many as eight sections, with something awaiting its Station Master on every line."""

import json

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
