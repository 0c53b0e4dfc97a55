"""What each form says."""

import re
import string

import pytest

from forms.designs import DESIGNS
from forms.designs.labels import LABELS, SIGNATURES
from forms.designs.parts import Sentence, Signatures
from forms.models import Form
from forms.particulars import pn_in_words
from interlock import RULES
from interlock.fields import FIELDS
from register.api.shapes import form_url
from tests.forms import traffic
from tests.forms.printed import text_of

SAYS = {
    "T/A 1425": ["Is line clear for 12601?", "16605 Up, left Alpha Road (AAA) at 08:03", "to SM BBB, Station Master"],
    "T/B 1425": ["Line is clear for 12601", "Enquiry No. 1"],
    "T/C 1425": ["UP", "from Alpha Road (AAA) to Bravo Junction (BBB)", "Dial glass broken", "Page 2 of 2"],
    "T/D 1425": ["DOWN", "from Bravo Junction (BBB) to Alpha Road (AAA)", "Loco Pilot's foil", "Record foil"],
    "T/806": ["during failure", "shunt key", "back complete at Alpha Road (AAA) by 09:24", "(duplicate)"],
    "T/A 602": ["612/4", "GFCJ", "exceed 15 km/h, or 10 km/h", "clear the section to Charlie Halt"],
    "T/B 602": ["Light engine", "is line clear for 56323, 56601", "exceed 15 km/h", "Page 3 of 3"],
    "T/C 602": ["exceed 25 km/h, or 10 km/h", "Preceding train 17229"],
    "T/D 602": ["Wrong line", "first train this way: do not exceed 25 km/h", "Obstructed line Up", "612/4"],
    "T/E 602": ["56323, 56601"],
    "T/F 602": ["When LE 40123 has arrived complete", "56323, 56601"],
    "T/G 602": ["Seventy-three", "To follow you, 30 minutes apart: 56601"],
    "T/H 602": ["DOWN", "booked speed"],
    "T/I 602": ["is restored", "56601 Up: left Delta"],
    "T/462": ["BT 1", "to return to Golf (GGG)", "Other units in the block None"],
    "T/465": ["Tamping", "76/4 to 78/0", "12:30 on 10-03-2026", "BT 1 (Material train)", "Deep screening"],
    "T/1708": ["CSM 952 (Track machine)", "SSE/TM"],
    "T/A 462": ["MATERIAL TRAIN", "clear the section to Hotel (HHH)"],
    "T/A 465": ["TRACK MACHINE", "clear the section to Hotel (HHH)"],
    "T/A 1708": ["TOWER WAGON", "clear the section to Hotel (HHH)"],
    "T/1518": ["PT 4", "JE/P.Way", "on that line now: 12601"],
    "T/1525": ["MT 2", "behind 12601"],
    "T/A 1525": ["motor trolley MT 3", "Block Telephone"],
    "T/409": ["1 Golf (GGG) and Hotel (HHH) 77/3 20 km/h Weld failure 2", "Gate 21 has failed", "Total in force: 4"],
    "T/A 409": ["NIL. No caution is in force"],
    "T/509": ["line 2 at Golf (GGG) is obstructed", "Stabled load", "45 m"],
    "T/369(3b)": ["the Starter signal at Golf (GGG) is defective", "15 km/h", "no authority to enter"],
    "T/369(1)": ["the Home signal at Foxtrot (FFF) is defective", "received on line 3"],
    "T/351": ["Change the lamp unit", "Not to be disconnected until"],
    "Failure message": ["Alpha Road (AAA) and Bravo Junction (BBB) is suspended", "SE/JE (Signals)"],
}


def test_every_form_says_its_own_things_and_nothing_misleading(call, talk_on, clock, printed):
    traffic.every_form(call, talk_on, clock)
    assert set(SAYS) == set(DESIGNS) == set(Form.objects.values_list("type", flat=True))
    issuing = {action for action, rule in RULES.items() if rule.forms}
    issued_by = {form.section.entries.get(seq=form.seq).action for form in Form.objects.filter(seq__gt=0)}
    assert issuing - issued_by == {"issue_station_order", "shunt_behind_train"}

    for kind, phrases in SAYS.items():
        form = Form.objects.filter(type=kind).order_by("issued_at", "serial").first()
        text = text_of(printed.pdf(f"{form_url(form.id)}?version=1", form.station), "-raw")
        wanted = [*phrases, f"{kind} No. {form.serial} of {form.station}", "SR 5.07", "not from a rule book", "stamp"]
        assert [phrase for phrase in wanted if phrase not in text] == [], text
        assert set(re.findall(r"T/(?:[A-Z] )?\d+", text)) <= {kind.partition("(")[0], "T/A 1425"}
        assert not re.search(r"cancelled|DEMO|RECORD COPY|\.{20}|not printable", text, re.IGNORECASE), text


def test_every_box_has_a_label_and_no_sentence_hides_a_correction():
    for design in DESIGNS.values():
        assert design.boxes <= set(LABELS)
        for part in design.parts:
            if isinstance(part, Signatures):
                assert set(part.posts.split()) <= {*SIGNATURES, "-"}
            if isinstance(part, Sentence):
                blanks = {name for _, name, _, _ in string.Formatter().parse(part.words)}
                assert not [name for name in blanks if name in FIELDS and FIELDS[name].descriptive]


@pytest.mark.parametrize(("pn", "words"), [("07", "Zero Seven"), ("10", "Ten"), ("40", "Forty"), ("99", "Ninety-nine")])
def test_pn_in_words(pn, words):
    assert pn_in_words(pn) == words


def test_the_1425_forms_follow_their_specimens_from_top_to_bottom(talk, printed):
    traffic.give_gates("AAA-BBB", ("20", "AAA", False, ""), ("21", "BBB", False, ""))
    talk.go_on_paper()
    train = {"line": "up", "train": "12601"}
    enquiry = talk("AAA", "enquire_on_paper", **train)
    traffic.close_gate(talk, "BBB", "21", "12601", pn="01")
    reply = talk("BBB", "reply_on_paper", **train, pn="09")
    traffic.close_gate(talk, "AAA", "20", "12601", pn="02")
    ticket = talk("AAA", "issue_ticket", **train, pn="09", loco_pilot="LP")
    start = "INDIAN RAILWAYS", "1.", "Block Telephone", "2.", "3.", "The last train", "4.", "Is line clear"
    orders = {
        "T/A 1425": (*start, "5.", "replied at", "6.", "09", "Zero Nine", "7.", "20 02", "Cancellation", "8."),
        "T/B 1425": (*start, "5.", "21 01", "6.", "09", "Zero Nine", "Cancellation", "7."),
        "T/C 1425": ("Reason for issue", "the line is clear", "(a)", "(b)", "Zero Nine", "09", "15 km/h", "20 (PN 02)"),
    }
    for entry, order in zip((enquiry, reply, ticket), orders.values(), strict=True):
        rest = printed(entry)
        for words in order:
            assert words in rest, words
            rest = rest.partition(words)[2]
    talk("AAA", "ask_cancel", line="up", reason="Engine failed", recovered=True)
    talk("BBB", "consent", line="up")
    talk.signal("AAA", "cancel", line="up")
    assert "for this reason: Engine failed" in printed(enquiry)


def test_a_ticket_for_a_failed_signal_rests_on_the_instrument(talk, printed):
    talk.line_clear("12601", description="Mangalore Mail")
    pn = talk.entries()[-2]["pn"]
    talk("AAA", "lss_failed", line="up")
    fields = {"loco_pilot": "LP", "signals": "S-7", "book_serial": "A 40417"}
    text = printed(talk("AAA", "issue_ticket", line="up", train="12601", pn=pn, **fields))
    for phrase in ("through Block Instrument", "Last Stop Signal has failed", "Mangalore Mail", "S-7", "A 40417"):
        assert phrase in text
    assert f"Private Number {pn}" in text


def test_the_order_for_a_shunt_behind_a_train_names_its_instruction(talk, printed):
    talk.line_clear("12601")
    talk.signal("AAA", "train_entering", line="up", train="12601")
    text = printed(talk("AAA", "shunt_behind_train", line="up", train="SH1", loco_pilot="LP", instruction="SWR 6.4"))
    assert "You follow a departing train" in text and "SWR 6.4" in text


def test_the_first_ticket_over_a_repaired_line_gives_its_speed(talk, printed):
    talk.signal("AAA", "start_single_line", line="down", reason="Fracture", certified_by="SSE")
    talk.signal("AAA", "end_single_line", certified_by="SSE")
    talk.signal("AAA", "adopt_means", means="block_phone")
    assert "25 km/h" not in printed(talk.ticket("12602", "down"))
    assert "25 km/h" in printed(talk.ticket("12601"))
    talk.run("12601")
    assert "25 km/h" not in printed(talk.ticket("12603"))


def test_opening_communication_names_the_obstruction_and_asks_for_no_train_when_none_waits(talk, printed):
    traffic.interrupt(talk)
    talk("AAA", "start_single_line", line="up", reason="Derailment", certified_by="SSE", km="77/3")
    text = printed(talk("AAA", "open_communication", line="up", train="LE1", vehicle="light_engine", loco_pilot="LP"))
    assert "77/3" in text and "Obstructed line Down" in text and "is line clear for" not in text


def test_late_heard_and_demo_forms_say_so(talk, clock, printed, settings):
    talk.go_on_paper()
    clock.wait(hours=1)
    talk.at(traffic.MORNING.replace(minute=30))
    late = talk.ticket("12601")
    assert "RECORD COPY" in printed(late)
    assert "Entered at 09:01 on 10-03-2026: From the paper book" in printed(late)

    talk.at(None)
    talk("AAA", "keep_on_paper", end="BBB", reason="Terminal failed")
    heard = talk("AAA", "enquire_on_paper", station="BBB", line="down", train="12602")
    settings.DEMO = True
    text = printed(heard)
    assert "Recorded as heard by SM AAA" in text
    assert "DEMO" in text
    assert "RECORD COPY" not in text
