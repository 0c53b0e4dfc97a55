"""The Ed25519 key that signs checkpoints and inquiry exports. Public keys and signatures travel as hex."""

import hashlib
import re
from collections.abc import Iterable
from functools import cache

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey
from django.conf import settings

# What people type for a digit when they copy hex from paper.
_LOOK_ALIKES = str.maketrans("oil०१२३४५६७८९", "0110123456789")


@cache
def _private(secret: str) -> Ed25519PrivateKey:
    return Ed25519PrivateKey.from_private_bytes(hashlib.sha256(secret.encode()).digest())


def public_key() -> str:
    return public_key_of(settings.CHECKPOINT_KEY)


def public_key_of(secret: str) -> str:
    return _private(secret).public_key().public_bytes_raw().hex()


def trusted() -> list[str]:
    """This installation's public key, and those of the keys that it has retired."""
    return [public_key(), *map(typed_hex, settings.CHECKPOINT_RETIRED_KEYS)]


def sign(statement: str) -> str:
    return _private(settings.CHECKPOINT_KEY).sign(statement.encode()).hex()


def is_signed(statement: str, signature: str, public_keys: Iterable[str]) -> bool:
    for key in public_keys:
        try:
            Ed25519PublicKey.from_public_bytes(bytes.fromhex(key)).verify(bytes.fromhex(signature), statement.encode())
        except (InvalidSignature, ValueError):
            continue
        return True
    return False


def typed_hex(text: str) -> str:
    return re.sub(r"[\s:-]", "", text).lower().translate(_LOOK_ALIKES)


def in_groups(digits: str) -> str:
    """Hex as it is printed for copying."""
    return " ".join(digits[start : start + 8] for start in range(0, len(digits), 8))
