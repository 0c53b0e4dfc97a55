"""SMS, by one POST to the gateway in TSR_SMS_URL. Nothing that a user types can change where it goes."""

import http.client
import json
import re
from contextlib import closing
from urllib.parse import urlsplit

from django.conf import settings

from failures.messages.channels.errors import NotSent, unreachable
from failures.models import Delivery
from register import typed
from register.models import Staff

LONGEST = 459  # three parts of a long SMS in the Latin alphabet
_BAD_REQUEST = (400, 422)


def is_set_up() -> bool:
    return bool(settings.SMS_URL)


def address_of(staff: Staff) -> str:
    return re.sub(r"[ ()-]", "", typed.plain(staff.phone))


def send(address: str, delivery: Delivery) -> None:
    if not re.fullmatch(r"\+?[0-9]{3,15}", address):
        raise NotSent("the phone number is not valid", for_good=True)
    text = delivery.message.text
    content = {
        "id": f"{delivery.message.source_id}.{delivery.pk}",
        "to": address,
        "text": text if len(text) <= LONGEST else text[: LONGEST - 3] + "...",
    }
    try:
        status = _post(json.dumps(content).encode())
    except (ValueError, http.client.InvalidURL):
        raise NotSent("TSR_SMS_URL or TSR_SMS_TOKEN is malformed") from None
    except (OSError, http.client.HTTPException) as error:
        raise unreachable("SMS gateway", error) from None
    if not 200 <= status < 300:
        raise NotSent(f"the SMS gateway answered {status}", for_good=status in _BAD_REQUEST)


def _post(body: bytes) -> int:
    """`http.client` follows no redirect and uses no proxy."""
    url = urlsplit(settings.SMS_URL)
    if url.scheme not in ("http", "https") or not url.hostname:
        raise ValueError(url.scheme)
    connect = http.client.HTTPSConnection if url.scheme == "https" else http.client.HTTPConnection
    headers = {"Content-Type": "application/json"}
    if settings.SMS_TOKEN:
        headers["Authorization"] = f"Bearer {settings.SMS_TOKEN}"
    with closing(connect(url.hostname, url.port, timeout=settings.SMS_TIMEOUT)) as connection:
        connection.request("POST", (url.path or "/") + (f"?{url.query}" if url.query else ""), body, headers)
        return connection.getresponse().status
