"""Every route, with every role."""

import re

from django.test import Client

from register.models import Staff
from tests.access.routes import ANYONE, NOBODY, STRANGERS, USES, patterns, uses
from tests.access.scene import LOCO_PILOT, REMARK, TRAIN, words_of

INLINE = re.compile(r"<style|<[^>]*\s(style|on[a-z]+|hx-on[:\w-]*)=|<script(?![^>]*(src=|application/json))")
ELSEWHERE = re.compile(r"""(src|href|action)=["'](https?:)?//""")


def test_every_route_has_a_stated_expectation():
    """A new route goes into `tests/access/routes.py`, with who may use it."""
    assert sorted(pattern.name or str(pattern) for pattern in patterns()) == sorted(USES)


def is_refusal(reply):
    return reply.status_code in (401, 403, 404) or reply.get("Location", "").startswith("/sign-in?next=/")


def faults_of(pattern, use, who, reply):
    status, words = reply.status_code, words_of(reply)
    # A page may refuse another's section by asking for one's own.
    refused = is_refusal(reply) or (status == 400 and "Choose one of your sections" in words)
    unread = status in (400, 405) or (status == 202 and use.body is None)
    if refused == (who in use.who) or (unread and not refused) or status >= 500:
        yield f"answers {status}"
    # The search page repeats what was typed, and a ticket's QR page names its train to whoever holds the ticket.
    private = [LOCO_PILOT, REMARK] + [TRAIN] * (pattern.name not in ("book-search", "train", "form-check"))
    if who in STRANGERS | {NOBODY} and any(it in words for it in private):
        yield "shows another station's register"
    if "text/html" in reply.get("Content-Type", ""):
        policy = reply.get("Content-Security-Policy", "")
        if "default-src 'none'" not in policy or "unsafe" in policy or reply.get("X-Frame-Options") != "DENY":
            yield "has no strict content security policy"
        if found := INLINE.search(words) or ELSEWHERE.search(words):
            yield f"breaks the policy with {found[0]}"
        if status == 200 and NOBODY not in use.who and "no-store" not in reply.get("Cache-Control", ""):
            yield "stays in a shared terminal's cache"


def callers(use):
    """Every role; and from another division, each role that the route serves in some division."""
    if use.who == ANYONE:
        return ["AAA", NOBODY]
    return sorted(it for it in ANYONE if not it.endswith("-N") or it.removesuffix("-N") in use.who)


def walk(scene, chosen):
    faults, count = [], 0
    for pattern, use in chosen:
        address, body = scene.request_for(pattern, use)
        for who in callers(use):
            found = faults_of(pattern, use, who, scene.ask(who, address, body, use.method))
            faults += [f"{'GET' if body is None else use.method} {address} as {who} {fault}" for fault in found]
            count += 1
    print(f"{len(USES)} routes, {count} requests")
    return "\n".join(faults)


def test_each_route_serves_only_those_stated(scene):
    assert walk(scene, uses()) == ""


def test_without_the_scope_the_walk_finds_a_stranger_served(scene, monkeypatch):
    monkeypatch.setattr(Staff, "sees", lambda staff, section: True)
    faults = walk(scene, [(pattern, use) for pattern, use in uses() if pattern.name == "api-entries"])
    assert "as XXX answers 200" in faults and "as CCC shows another station's register" in faults


def test_no_route_takes_a_post_from_a_signed_in_browser_without_its_csrf_token(scene):
    browser = Client(enforce_csrf_checks=True)
    for pattern, use in uses():
        address, body = scene.request_for(pattern, use)
        reply = scene.ask(min(use.who, default="AAA"), address, body or {}, use.method, browser)
        assert (reply.status_code, "CSRF" in reply.text.upper()) == (403, True), address
