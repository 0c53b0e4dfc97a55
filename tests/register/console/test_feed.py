"""A console that is sent only what has changed must show what a fresh page would."""

import re
from html import unescape
from uuid import uuid4

import pytest

from register import clock
from tests.failures.desk import NOTICE, Desk
from tests.support.yard import Yard

UP = {"line": "up", "train": "12601"}
_DRAWN_AFRESH = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")  # a form's request id


class Shown:
    """Patches its panels and its rows from the feed, as the browser does."""

    def __init__(self, client):
        self.client, self.version, self.panels, self.rows = client, "", {}, {}
        self.poll()

    def poll(self):
        """Gives the sections whose panels were sent."""
        reply = self.client.get("/console/feed", {"station": "BBB", "version": self.version})
        self.sent = reply.text
        if reply.status_code == 204:
            return []
        self.version = unescape(re.search(r'data-version="(.*?)"', self.sent)[1])
        panels = panels_in(self.sent)
        self.panels |= panels
        patches = dict(re.findall(r'<template data-rows-of="(.*?)"(.*?)</template>', self.sent, re.DOTALL))
        for name in panels:
            self.rows[name] = self.rows[name] | rows_in(patches[name]) if name in patches else self.whole_table(name)
        return list(panels)

    def whole_table(self, name):
        return rows_in(self.client.get(f"/console/{name}/BBB/register").text)

    def assert_current(self):
        assert self.panels == panels_in(self.client.get("/console/feed?station=BBB").text)
        for name, rows in self.rows.items():
            table = self.whole_table(name)
            assert {seq: rows.get(seq) for seq in table} == table


def panels_in(markup):
    found = re.findall(r'<section class="panel[^>]*data-section="(.*?)"(.*?)</section>', markup, re.DOTALL)
    return {name: _DRAWN_AFRESH.sub("", panel) for name, panel in found}


def rows_in(markup):
    return dict(re.findall(r'<tbody [^>]*data-row="(\d+)"(.*?)</tbody>', markup, re.DOTALL))


@pytest.fixture
def shown(talk, talk_on, signed_in, monkeypatch):
    talk_on("BBB-CCC")
    monkeypatch.setattr(clock, "now", lambda now=clock.now(): now)  # noqa: B008
    return Shown(signed_in("BBB"))


def test_each_step_of_a_shift_sends_one_panel_and_leaves_the_page_as_a_fresh_one(talk, shown):
    assert len(shown.panels) == 3
    send, patched = talk.call, []

    def send_and_look(who, method, *rest):
        answer = send(who, method, *rest)
        if method == "POST":
            assert shown.poll() == ["AAA-BBB"]
            patched.append("data-rows-of" in shown.sent)
            shown.assert_current()
        return answer

    talk.call = send_and_look
    talk.pass_train("12601")
    assert all(patched)
    enquiry = talk("BBB", "enquire", line="down", train="21602")
    talk.signal("BBB", "correct", entry=enquiry["seq"], field="train", value="12602", reason="Mistyped")
    talk.line_clear("12603")
    talk.signal("AAA", "signal_in_error", entry=talk("AAA", "train_entering", line="up", train="12603")["seq"])
    talk.run("12603")
    talk.go_on_paper()
    talk.ticket("12605")
    assert shown.poll() == []


def test_several_entries_between_two_updates_lose_no_row(talk, shown):
    for trains in (["12601"], ["12603", "12605"]):
        for train in trains:
            talk.pass_train(train)
        talk.line_clear(f"2{trains[0]}", "down")
        shown.poll()
        shown.assert_current()
        talk.run(f"2{trains[0]}", "down")


def test_the_far_ends_private_number_is_in_no_update_until_it_is_repeated(talk, shown):
    talk("BBB", "enquire", line="down", train="12602")
    talk("AAA", "give_pn", line="down", train="12602", pn="47")
    shown.poll()
    assert "••" in shown.sent and not re.search(r">\s*47\s*<|\"47\"|PN 47", shown.sent)
    talk("BBB", "ask_line_clear", line="down", train="12602", pn="47")
    shown.poll()
    assert ">47<" in shown.sent


def test_what_changes_without_an_entry_in_the_section_is_sent_too(call, talk, shown):
    talk("BBB", "enquire", line="down", train="12602")
    talk("AAA", "give_pn", line="down", train="12602", pn="47")
    shown.poll()
    talk.refused("BBB", "ask_line_clear", line="down", train="12602", pn="74")
    assert shown.poll() == ["AAA-BBB"]

    yard = Yard(call, "BBB", "1")
    shown.poll()
    before = shown.version
    yard("block_running_line", running_line="1", reason="Load")
    assert (shown.poll(), shown.version != before) == ([], True)

    work = {"id": str(uuid4()), "station": "BBB", "section": "AAA-BBB", "gear": "block_instrument", **NOTICE}
    status, memo = call("SE", "POST", "/api/v1/disconnections", work)
    assert status == 201, memo
    talk("BBB", "withdraw", line="down")
    shown.poll()
    Desk(call)("BBB", memo, "consent")
    assert "AAA-BBB" in shown.poll()
    shown.assert_current()
