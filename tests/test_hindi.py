"""The Hindi catalogue is whole, and a reader's language changes what they are told but not what is recorded."""

import gettext
import re
import shutil
import uuid

import polib
import pytest
from django.apps import apps
from django.core import serializers
from django.utils.translation import override

from interlock.table import RULES
from register import clock
from tests.support import catalogue
from tests.support.railway import PASSWORD, Talk

PO = catalogue.ROOT / catalogue.CATALOGUE
DEVANAGARI = re.compile("[\u0900-\u097f]")
KEPT_AS_THEY_ARE = {
    "blanks": r"%(?:\(\w+\))?[sd%]|\{\w*\}",
    "markup": r"<[^>]*>|[<>&\"]",  # a template does not escape a translation
    "numbers": r"(?:[GS]R |BWM |T/(?:[A-Z] )?)?\d+(?:[-.:]\d+)*",  # rules, forms, bell codes and limits
}


@pytest.fixture(scope="module")
def strings():
    """Each English string with its Hindi, one pair for each plural form."""
    pairs = []
    for it in polib.pofile(PO):
        plural = [(it.msgid, it.msgstr_plural.get(0)), (it.msgid_plural, it.msgstr_plural.get(1))]
        pairs += plural if it.msgid_plural else [(it.msgid, it.msgstr)]
    return pairs


def in_hindi(tokens, client):
    def call(who, method, route, body=None):
        headers = {"Authorization": f"Token {tokens[who]}", "Accept-Language": "hi"}
        content = "" if body is None else client._encode_json(body, "application/json")
        reply = client.generic(method, route, content, "application/json", headers=headers)
        return reply.status_code, reply.json() if "json" in reply["Content-Type"] else reply.getvalue()

    return call


@pytest.fixture(autouse=True)
def _leave_english_behind():
    """The test client leaves a request's language active in the thread."""
    with override("en"):
        yield


@pytest.mark.skipif(not shutil.which("xgettext"), reason="GNU gettext is not installed")
def test_the_catalogue_is_in_step_with_the_source():
    def keys(po):
        return {(it.msgctxt, it.msgid, it.msgid_plural) for it in polib.pofile(po)}

    assert keys(catalogue.merged()) == keys(PO), "Run `make translations`, and translate what it adds"


def test_nothing_is_untranslated_or_fuzzy():
    assert [it.msgid for it in polib.pofile(PO) if not it.translated()] == []


def test_only_abbreviations_are_left_in_english(strings):
    words = [(english, re.sub(KEPT_AS_THEY_ARE["blanks"], "", hindi)) for english, hindi in strings]
    assert [english for english, hindi in words if re.search("[a-z]", hindi) and not DEVANAGARI.search(hindi)] == []


@pytest.mark.parametrize("kind", KEPT_AS_THEY_ARE)
def test_a_translation_keeps(strings, kind):
    def found(text):
        return sorted(re.findall(KEPT_AS_THEY_ARE[kind], text.replace("S&T", "")))

    assert [(english, hindi) for english, hindi in strings if found(english) != found(hindi)] == []


def test_no_two_steps_share_a_name(strings):
    hindi = dict(strings)
    labels = {rule.label for rule in RULES.values()}
    assert len({hindi[label] for label in labels}) == len(labels)


def test_the_compiled_catalogue_matches(tmp_path):
    def read(path):
        with path.open("rb") as file:
            return {key: text for key, text in gettext.GNUTranslations(file)._catalog.items() if key}

    polib.pofile(PO).save_as_mofile(tmp_path / "fresh.mo")
    assert read(PO.with_suffix(".mo")) == read(tmp_path / "fresh.mo"), "Run `make translations`"


def test_a_refusal_comes_in_hindi_with_its_code_and_rule_unchanged(talk, tokens, client):
    talk.line_clear("12601")
    second = {"line": "up", "train": "12603"}
    english = talk.refused("AAA", "enquire", **second)
    hindi = Talk(in_hindi(tokens, client), "AAA-BBB").refused("AAA", "enquire", **second)
    assert hindi["message"].startswith("अप लाइन पर 12601 की प्रविष्टियाँ पूरी नहीं हुई हैं।")
    assert english["message"].startswith("The entries for 12601 on the Up line")
    assert {**hindi, "message": ""} == {**english, "message": ""}


def test_the_button_turns_the_pages_to_hindi_and_back(talk, signed_in):
    client = signed_in("AAA")
    page = client.post("/language", {"language": "hi", "next": "/console"}, follow=True).text
    assert '<html lang="hi">' in page and "लाइन क्लोज्ड" in page and "Line Closed" not in page
    page = client.post("/language", {"language": "en", "next": "/console"}, follow=True).text
    assert '<html lang="en">' in page and "Line Closed" in page and "लाइन क्लोज्ड" not in page


def test_the_libraries_words_come_in_hindi(signed_in, client):
    weak = {"old_password": PASSWORD, "new_password1": "1234", "new_password2": "1234"}
    page = signed_in("AAA", headers={"Accept-Language": "hi"}).post("/password", weak).text
    assert "नया पासवर्ड" in page and "कम से कम 10 अक्षर होने चाहिए" in page and "This password" not in page
    answer = client.get("/api/v1/sections/AAA-BBB", headers={"Accept-Language": "hi"}).json()
    assert answer["message"].startswith("पहचान नहीं दी गई")


def test_work_done_in_hindi_is_recorded_as_it_is_in_english(tokens, client, drain):
    call = in_hindi(tokens, client)
    talk = Talk(call, "AAA-BBB").take_charge()
    talk.pass_train("12601")
    talk.go_on_paper()
    talk.ticket("12603")
    told = talk.refused("AAA", "enquire_on_paper", line="up", train="12605")["message"]
    talk.run("12603")
    drain()
    talk.certify_and_resume()
    talk.signal("AAA", "emergency", line="up", bell="6", details="A lorry is on the line")
    report = {"id": str(uuid.uuid4()), "station": "AAA", "gear": "signal", "details": "Will not clear"}
    assert call("AAA", "POST", "/api/v1/failures", report)[0] == 201
    call("AAA", "GET", f"/api/v1/registers/AAA/AAA-BBB/{clock.now():%Y-%m-%d}.pdf")
    drain()
    stored = serializers.serialize("json", (row for model in apps.get_models() for row in model._base_manager.all()))
    assert DEVANAGARI.search(told) and stored.count(told) == 1  # kept, so that a retry gets the same answer
    assert re.findall(f".{{0,60}}{DEVANAGARI.pattern}+", stored.replace(told, "")) == []
