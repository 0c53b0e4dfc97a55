"""SMS, by one POST to the gateway in TSR_SMS_URL. Nothing that a user types can change where it goes."""

import http.client
import json
import logging
import re
from contextlib import closing
from typing import Any
from urllib.parse import parse_qsl, urlsplit

from django.conf import settings

from failures.messages import sms_templates
from failures.messages.channels import gateway_answers
from failures.messages.channels.errors import NotSent, Refused, Unconfirmed, unreachable
from failures.models import Delivery, Message
from register import parsers
from register.models import Staff

log = logging.getLogger(__name__)
LONGEST = 459  # three parts of a long SMS in the Latin alphabet
_BAD_REQUEST = (400, 413, 422)
_PROXY_GAVE_UP = (504, 524)  # the gateway behind it may still send the message
_LONGEST_ANSWER = 64 * 1024


def is_set_up() -> bool:
    return bool(settings.SMS_URL)


def address_of(staff: Staff) -> str:
    return re.sub(r"[ ()-]", "", parsers.plain(staff.phone))


def send(address: str, delivery: Delivery) -> None:
    if not re.fullmatch(r"\+?[0-9]{3,15}", address):
        raise NotSent("the phone number is not valid", for_good=True)
    content = {"id": f"{delivery.message.source_id}.{delivery.pk}", "to": address, **_worded(delivery.message)}
    try:
        status, answer = _post(json.dumps(content).encode())
    except (ValueError, http.client.InvalidURL):
        raise NotSent("TSR_SMS_URL or TSR_SMS_TOKEN is malformed") from None
    if status in _PROXY_GAVE_UP:
        raise Unconfirmed(f"the SMS gateway answered {status}")
    if not 200 <= status < 300:
        raise NotSent(f"the SMS gateway answered {status}", for_good=status in _BAD_REQUEST)
    if not _says_yes(answer, content["text"]):
        # A gateway may repeat the credentials that it was given.
        shown = answer.replace(settings.SMS_TOKEN, "...") if settings.SMS_TOKEN else answer
        for _, value in parse_qsl(urlsplit(settings.SMS_URL).query):
            shown = re.sub(rf"(?<!\w){re.escape(value)}(?!\w)", "...", shown)
        log.warning("The SMS gateway did not take %s: %r", delivery, shown[:300])
        raise Refused(f"the SMS gateway answered {status}, but did not take the message")


def _worded(message: Message) -> dict[str, Any]:
    template_id = settings.SMS_TEMPLATES.get(message.kind)
    if not template_id:
        return {"text": message.text if len(message.text) <= LONGEST else message.text[: LONGEST - 3] + "..."}
    variables = message.sms_variables or sms_templates.variables(message)
    registration = {"entity_id": settings.SMS_ENTITY_ID, "sender": settings.SMS_SENDER}
    return {
        "text": sms_templates.filled(message.kind, variables),
        "template_id": template_id,
        "variables": variables,
        **{name: value for name, value in registration.items() if value},
    }


def _says_yes(answer: str, sent_text: str) -> bool:
    if settings.SMS_SUCCESS:
        return bool(re.search(settings.SMS_SUCCESS, answer))
    return not gateway_answers.reports_error(answer, sent_text)


def _post(body: bytes) -> tuple[int, str]:
    """`http.client` follows no redirect and uses no proxy."""
    url = urlsplit(settings.SMS_URL)
    if url.scheme not in ("http", "https") or not url.hostname:
        raise ValueError(url.scheme)
    connect = http.client.HTTPSConnection if url.scheme == "https" else http.client.HTTPConnection
    headers = {"Content-Type": "application/json"}
    if settings.SMS_TOKEN:
        headers["Authorization"] = f"Bearer {settings.SMS_TOKEN}"
    with closing(connect(url.hostname, url.port, timeout=settings.SMS_TIMEOUT)) as connection:
        try:
            connection.connect()
        except OSError as error:
            raise unreachable("SMS gateway", error) from None
        try:
            connection.request("POST", (url.path or "/") + (f"?{url.query}" if url.query else ""), body, headers)
            reply = connection.getresponse()
            answer = reply.read(_LONGEST_ANSWER) if 200 <= reply.status < 300 else b""
        except http.client.InvalidURL:
            raise
        except (OSError, http.client.HTTPException) as error:
            raise unreachable("SMS gateway", error, Unconfirmed) from None
        return reply.status, answer.decode("utf-8-sig", "replace")
