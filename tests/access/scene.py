"""A day on AAA-BBB that leaves one of everything, and a way to ask for it as anybody."""

import json
import subprocess
import uuid
from contextlib import contextmanager
from datetime import timedelta
from functools import cache
from io import BytesIO
from urllib.parse import urlencode
from zipfile import ZipFile

from django.contrib.auth.tokens import default_token_generator
from django.db import transaction
from django.test import Client
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from failures.models import Failure, Message
from forms import hindi, particulars
from office.exports import orders
from office.models import Flag
from office.report import clock_steps, issuing
from register import clock
from register.models import Staff
from register.sections import recording
from tests.access.routes import NOBODY, STAFF
from tests.forms.traffic import give_gates

TRAIN, LOCO_PILOT, REMARK = "TR77123", "Loco Pilot of the South", "Seen from the south cabin"
# Two real digits turn up by chance in any page, so BBB is made to draw numbers that cannot.
SECRETS = ("~Q", "~Z")


class Scene:
    def __init__(self, talk, tokens, drain, monkeypatch):
        self.talk, self.tokens, self.drain, self.monkeypatch = talk, tokens, drain, monkeypatch
        self.client = Client(raise_request_exception=False)
        self.sessions = {who: self._session(who) for who in STAFF}
        self.names = {"day": clock.today().isoformat(), "train": TRAIN, "id": str(uuid.uuid4())}
        for language in (particulars, hindi):
            in_words = language.pn_in_words
            monkeypatch.setattr(language, "pn_in_words", lambda pn, real=in_words: pn if pn in SECRETS else real(pn))
        monkeypatch.setattr(orders, "KEPT_FOR", timedelta(days=3))  # the scene is set yesterday
        self._work_a_day()
        self._issue_the_days_report()
        self.export = self.exported("DRM", content="entries")
        self.names |= self._objects()

    def _session(self, who):
        self.client.cookies.clear()
        self.client.force_login(Staff.objects.get(staff_id=who))
        return self.client.cookies["sessionid"].value

    def in_secret(self, action, **fields):
        """BBB gives a Private Number that AAA never repeats."""
        with self.monkeypatch.context() as patch:
            patch.setattr(recording, "_draw", lambda: SECRETS)
            entry = self.talk("BBB", action, line="up", **fields)
        assert entry["pn"] in SECRETS
        return entry

    def _work_a_day(self):
        talk = self.talk
        give_gates(talk.section, ("22", "AAA", True, ""))
        talk.signal("AAA", "emergency", line="down", bell="6", details=REMARK)
        talk.signal("AAA", "obstruction_removed", line="down")
        talk("AAA", "enquire", line="up", train=TRAIN, remarks=REMARK)
        talk("AAA", "advise_gate", line="up", train=TRAIN, gate="22")
        self.in_secret("give_pn", train=TRAIN)
        talk.refused("AAA", "ask_line_clear", line="up", train=TRAIN, pn="11")
        self.in_secret("give_pn", train=TRAIN)
        talk.signal("AAA", "suspend", cause="glass_broken", remarks=REMARK)
        talk.signal("AAA", "adopt_means", means="block_phone")
        self.ticket = talk.ticket(TRAIN, loco_pilot=LOCO_PILOT)
        talk.run(TRAIN)
        talk("AAA", "enquire_on_paper", line="up", train="12602")
        self.reply = self.in_secret("reply_on_paper", train="12602")
        talk.refused("AAA", "issue_ticket", line="up", train="12602", pn="11", loco_pilot=LOCO_PILOT)
        self.drain()

    def _issue_the_days_report(self):
        tomorrow = clock.now() + timedelta(days=1)
        with self.monkeypatch.context() as patch:
            patch.setattr(clock, "now", lambda: tomorrow)
            issuing.catch_up()
        # The scene's clock has now gone back, so the next periodic job would rightly withdraw that report.
        self.monkeypatch.setattr(clock_steps, "reopen_days_from", lambda today: None)

    def exported(self, who, **order):
        """The id of an export that has been built."""
        status, export = self.talk.call(who, "POST", "/api/v1/exports", order)
        assert status == 202, export
        self.drain()
        return export["id"]

    def _objects(self):
        relief = Staff.objects.get(staff_id="AAA2")
        return {
            "section_id": "AAA-BBB",
            "station": "AAA",
            "code": "AAA",
            "gate": "22",
            "month": self.names["day"][:7],
            "form_id": self.ticket["forms"][0]["url"].rpartition("/")[2].removesuffix(".pdf"),
            "failure_id": Failure.objects.get().pk,
            "message_id": Message.objects.exclude(failure=None).earliest("pk").pk,
            "message-telephoned message_id": Message.objects.filter(failure=None).earliest("pk").pk,
            "flag_id": Flag.objects.filter(station="AAA").earliest("pk").pk,
            "export_id": self.export,
            "person_id": relief.pk,
            "number": 1,
            "action": "give_line_clear",
            "admin-revoke-token number": relief.tokens.get().pk,
            "uidb64": urlsafe_base64_encode(str(relief.pk).encode()),
            "token": default_token_generator.make_token(relief),
        }

    def arguments(self, pattern):
        return {it: self.names.get(f"{pattern.name} {it}") or self.names[it] for it in pattern.pattern.converters}

    def request_for(self, pattern, use):
        """The address and the body."""
        address = reverse(pattern.name, kwargs=self.arguments(pattern))
        body = use.body and {name: value.format_map(self.names) for name, value in use.body.items()}
        return f"{address}?{use.query.format_map(self.names)}", body

    def ask(self, who, address, body=None, method="POST", client=None):
        """The API is called with a token, and pages with a sign-in. What a POST does is undone."""
        by_token = address.startswith("/api/") and not client
        client, headers = client or self.client, {}
        client.cookies.clear()
        if who != NOBODY and by_token:
            headers["Authorization"] = f"Token {self.tokens[who]}"
        elif who != NOBODY:
            client.cookies["sessionid"] = self.sessions[who]
        if body is not None:
            kind, encode = ("json", json.dumps) if by_token else ("x-www-form-urlencoded", urlencode)
            with undone():
                return client.generic(method, address, encode(body), f"application/{kind}", headers=headers)
        reply = client.get(address, headers=headers)
        if reply.status_code == 202:
            self.drain()
            reply = client.get(address, headers=headers)
        return reply


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def words_of(reply):
    """All that an answer says: its headers, and its body with PDFs and archives opened."""
    return f"{reply.headers}\n{_opened(reply.getvalue())}"


@cache
def _opened(content):
    if content.startswith(b"%PDF"):
        return subprocess.run(["pdftotext", "-", "-"], input=content, capture_output=True, check=True).stdout.decode()
    if content.startswith(b"PK\x03\x04"):
        with ZipFile(BytesIO(content)) as archive:
            return "\n".join(_opened(archive.read(name)) for name in archive.namelist())
    return content.decode()
