"""The gate register, the caution order register, and the life of the forms that go with them."""

from datetime import timedelta

from forms.models import Form
from tests.forms import traffic
from tests.forms.printed import text_of


def test_both_registers_print_the_day(call, talk_on, clock, printed):
    talk = talk_on("GGG-HHH")
    traffic.engineering_day(talk, clock)
    first = next(it for it in talk.entries("HHH") if it["action"] == "advise_gate" and it["pn"])

    gate = text_of(printed.pdf(f"/api/v1/gate-registers/GGG-HHH/21/{traffic.DAY}.pdf", "DRM"), "-raw")
    assert f"12601 Up 08:01 {first['pn']} 08:01 58" in gate
    assert "Gate failed. Details: No answer" in gate and "Gate put right" in gate
    assert "12601" in text_of(printed.pdf(f"/api/v1/gate-registers/GGG-HHH/22/{traffic.DAY}.pdf", "GGG"))
    assert call("DRM", "GET", f"/api/v1/gate-registers/GGG-HHH/99/{traffic.DAY}.pdf", None)[0] == 404

    march = text_of(printed.pdf("/api/v1/caution-registers/GGG/GGG-HHH/2026-03.pdf", "DRM"), "-raw")
    for words in ("Deep screening", "Weld failure", "Gate 21 failed", "Trolley or lorry PT 4", "T/409 No. 1", "Nil"):
        assert words in march
    assert march.count("In force") == 1
    clock.time += timedelta(days=30)
    april = text_of(printed.pdf("/api/v1/caution-registers/GGG/GGG-HHH/2026-04.pdf", "DRM"), "-raw")
    assert "Brought forward" in april and "Deep screening" in april and "Weld failure" not in april

    notice = Form.objects.get(type="T/1518")
    assert [it.change for it in notice.versions.all()] == ["issued", "pn_repeated", "used"]


def test_a_number_given_to_a_gateman_is_withheld_until_he_answers(talk, printed):
    traffic.give_gates("AAA-BBB", ("21", "BBB", False, ""))
    talk("AAA", "enquire", line="up", train="12601")
    pn = talk("BBB", "advise_gate", line="up", train="12601", gate="21")["pn"]
    route = f"/api/v1/gate-registers/AAA-BBB/21/{traffic.DAY}.pdf"
    assert talk.entries("AAA")[-1]["pn"] is None and "Withheld" in text_of(printed.pdf(route, "DRM"))
    talk("BBB", "gate_closed", line="up", train="12601", gate="21", pn="58")
    assert talk.entries("AAA")[-2]["pn"] == pn and "Withheld" not in text_of(printed.pdf(route, "DRM"))


def test_a_caution_order_is_outdated_replaced_and_used(talk, printed):
    talk.line_clear("12601")
    train = {"line": "up", "train": "12601"}
    first = talk("AAA", "issue_caution_order", **train, loco_pilot="LP")
    talk.signal("BBB", "impose_caution", km="4/2", speed=0, reason="<b>Sinkage</b>", each_train=True)
    assert "DO NOT USE" in printed(first)
    assert talk.look()["cautions"][0]["speed"] == 0
    second = talk("AAA", "issue_caution_order", **train, loco_pilot="LP")
    assert "Stop dead <b>Sinkage</b>" in printed(second)
    talk.run("12601")
    assert (printed.status(first), printed.status(second)) == ("cancelled", "used")
