"""A Private Number that has not been repeated reaches nobody but the station that gave it."""

import logging
import uuid

from django.core import mail

from failures.models import Message
from forms.models import Form, Version
from interlock import RULES
from office.exports import orders
from office.models import Flag
from register.models import Attempt, Entry, Job
from register.sections import presentation
from tests.access.routes import NOBODY, STATION, uses
from tests.access.scene import SECRETS, words_of

GUESSES = {"train": "12602", "pn": "11", "last_pns": "11 12", "loco_pilot": "LP", "reason": "Why", "entry": "4"}


def giveaways():
    """With any of these, a hundred tries would find the number."""
    given = Entry.objects.filter(pn__in=SECRETS)
    return [*SECRETS, *(it.salt for it in given), *(it.fingerprint for it in given)]


def readings(scene):
    """Every page, list, download and export, and every version of every form."""
    for pattern, use in uses():
        if use.body is None and pattern.name not in ("api-docs", "api-schema"):
            yield scene.request_for(pattern, use)[0], use.who
    for version in Version.objects.filter(form__type__contains="1425"):
        yield f"/api/v1/forms/{version.form_id}.pdf?version={version.number}", {"AAA", "DRM"}
        yield f"/check/{version.form_id}/{version.number}", {NOBODY}
    yield f"/api/v1/registers/BBB/AAA-BBB/{scene.names['day']}.pdf", {"AAA", "DRM"}
    for page in ("/register", "/register/private-numbers"):
        yield f"{page}?section=AAA-BBB&station=BBB", {"DRM"}
    wanted = [{"content": it} for it in orders.CONTENTS] + [{"content": "entries", "format": "xlsx"}]
    for order in wanted:
        yield f"/api/v1/exports/{scene.exported('DRM', **order)}/file", {"DRM"}


def test_the_search_finds_it_at_the_station_that_gave_it(scene):
    own = ["/console", "/register", "/register/private-numbers", "/api/v1/sections/AAA-BBB/entries"]
    for address in [*own, scene.reply["forms"][0]["url"]]:
        assert scene.reply["pn"] in words_of(scene.ask("BBB", address)), address


def leaks_in(scene, chosen):
    secrets = giveaways()
    for address, readers in chosen:
        for who in sorted(readers & (STATION | {NOBODY})):
            words = words_of(scene.ask(who, address))
            yield from (f"{address} as {who}: {it}" for it in secrets if it in words)


def test_without_the_withholding_the_search_finds_a_leak(scene, monkeypatch):
    monkeypatch.setattr(presentation, "confidants", lambda staff, section: section.ends)
    assert next(leaks_in(scene, readings(scene)), None)


def test_no_page_form_export_message_or_log_shows_it(scene, caplog):
    caplog.set_level(logging.INFO)
    secrets, leaks = giveaways(), list(leaks_in(scene, readings(scene)))
    kept = [list(model.objects.values()) for model in (Attempt, Message, Job, Form, Version, Flag)]
    logged = [it.getMessage() for when in ("setup", "call") for it in caplog.get_records(when)]
    leaks += [it for it in secrets if it in str([kept, logged, [sent.message() for sent in mail.outbox]])]
    assert not leaks, "\n".join(leaks)


def test_no_step_form_or_refusal_shows_it_to_the_other_end(scene):
    secrets, refusals = giveaways(), set()
    for action, rule in RULES.items():
        fields = {name: GUESSES[name] for name in (*rule.required, *rule.optional) if name in GUESSES}
        body = {"id": str(uuid.uuid4()), "station": "AAA", "action": action, "line": "up", **fields}
        answer = scene.ask("AAA", "/api/v1/sections/AAA-BBB/entries", body)
        words = words_of(answer) + words_of(scene.ask("AAA", f"/console/AAA-BBB/AAA/step?action={action}&line=up"))
        assert not [it for it in secrets if it in words], action
        refusals |= {action} if answer.status_code == 409 else set()
    assert {"issue_ticket", "ask_line_clear"} <= refusals
