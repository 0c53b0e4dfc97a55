"""Every word of the console goes through translation."""

import html
import re
from pathlib import Path

from django.utils.translation.trans_real import DjangoTranslation

import register
from interlock.fields import MEANS
from tests.support.railway import NAMES

# Names and what people typed. Codes in capitals, such as AAA and GR, are not looked for.
UNTRANSLATED = {*" ".join(NAMES.values()).split(), "English", "Enter", "Esc", "App"}  # SR App is a citation
LEFT_OUT = re.compile("action=correct|late=1")  # the list to correct quotes messages, which are kept in English
READ_OUT = re.compile(r' (?:title|aria-label|placeholder|data-(?:on|off|label|missing|changed))="([^"]*)"')


def english_in(page):
    text = re.sub(r'<(\w+)[^>]* lang="en".*?</\1>|<[^>]*>', " ", page) + " ".join(READ_OUT.findall(page))
    return set(re.findall(r"\b[A-Za-z][a-z]{2,}\b", html.unescape(text))) - UNTRANSLATED


def test_no_page_or_dialog_has_english_of_its_own(talk_on, signed_in, monkeypatch):
    rear, ahead, branch, panel = map(talk_on, ("AAA-BBB", "BBB-CCC", "BBB-DDD", "FFF-GGG"))
    rear.line_clear("12601")
    rear.signal("AAA", "train_entering", line="up", train="12601")
    rear("AAA", "emergency", line="up", bell="6-2", details="X")
    ahead.go_on_paper()
    ahead("BBB", "interrupt", unavailable=list(MEANS))
    branch.line_clear("56001", "single")
    panel.line_clear("56003", "single")

    def blank(catalogue, message):
        return re.sub(r"(%\(\w+\)\w|%\w|\{\w*\}|<[^>]*>)|[A-Za-z]", lambda it: it[1] or "क", message)

    monkeypatch.setattr(DjangoTranslation, "gettext", blank)
    pages = {}
    for station in ("BBB", "EEE", "GGG"):
        client, routes = signed_in(station), ["/console", "/console/catch-up"]
        routes += ["/console/hand-over", "/console/take-charge"]
        for route in routes:
            pages[station, route] = page = client.get(route).text
            opened = map(html.unescape, re.findall(r'data-open="([^"]*)"', page if station == "BBB" else ""))
            routes += [it for it in dict.fromkeys(opened) if it not in routes and not LEFT_OUT.search(it)]
    assert len(pages) > 40
    assert {route: words for route, page in pages.items() if (words := english_in(page))} == {}


def test_the_scripts_hold_no_sentence():
    scripts = list((Path(register.__file__).parent / "static/register/console").glob("*.js"))
    assert scripts
    for script in scripts:
        code = re.sub(r"//.*|/\*\*.*", "", script.read_text())
        assert not re.findall(r"""["'`][A-Z][a-z]+ [a-z]+""", code), script
