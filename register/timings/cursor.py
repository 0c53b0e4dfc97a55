"""A reader's place in the feed: how many entries of each section it has been through."""

import re
import zlib
from base64 import urlsafe_b64decode, urlsafe_b64encode

from django.utils.translation import gettext as _

from register.errors import Malformed

Place = dict[str, int]

_LONGEST = 100_000  # bytes, once unpacked
_COUNT = re.compile(r"([^\s:]+):([0-9]{1,15})")


def dump(place: Place) -> str:
    """Packed, so that a large division's place fits in an address."""
    text = " ".join(f"{section}:{seq}" for section, seq in sorted(place.items()) if seq)
    return urlsafe_b64encode(zlib.compress(text.encode(), 9)).decode().rstrip("=")


def load(cursor: str) -> Place:
    unpacker = zlib.decompressobj()
    try:
        text = unpacker.decompress(urlsafe_b64decode(cursor + "=="), _LONGEST).decode()
    except (ValueError, zlib.error):
        text = "?"
    counts = [_COUNT.fullmatch(it) for it in text.split()]
    if not unpacker.eof or not all(counts):
        raise Malformed("cursor", _("is not one that this list gave; use `next` or `resume` as it came"))
    return {it[1]: int(it[2]) for it in counts if it}
