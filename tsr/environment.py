"""Reads settings from the environment. A bad one stops the start, and is named but never quoted: it may be a secret."""

import os
import re
from collections.abc import Sequence
from ipaddress import IPv4Network, IPv6Network, ip_network
from typing import NoReturn


def refuse(name: str, cause: str) -> NoReturn:
    raise SystemExit(f"{name} {cause}.") from None


def secret(name: str) -> str:
    """Exactly as it was given, even if it begins with a dollar sign."""
    value = os.environ.get(name, "")
    if _variable_named_by(value):
        refuse(name, "is a $ and the name of another variable, which could mean either. Give the secret itself")
    return value


def token(name: str) -> str:
    """A secret that is sent in an HTTP header."""
    value = secret(name)
    if not (value.isascii() and value.isprintable()):
        refuse(name, "must be one line of ASCII characters")
    return value


def text(name: str, default: str = "") -> str:
    """`$OTHER` stands for that variable if it is set. An empty value counts as none."""
    value = os.environ.get(name, "")
    return os.environ.get(_variable_named_by(value), value) or default


def _variable_named_by(value: str) -> str:
    return value[1:] if value.startswith("$") and value[1:] in os.environ else ""


def items(name: str) -> list[str]:
    return [it.strip() for it in text(name).split(",") if it.strip()]


def pairs(name: str) -> dict[str, str]:
    found = {key.strip(): value.strip() for key, _, value in (it.partition("=") for it in items(name))}
    if len(found) < len(items(name)) or not all(key and value for key, value in found.items()):
        refuse(name, "must be a list of name=value, with commas between and each name once")
    return found


def choice(name: str, choices: Sequence[str]) -> str:
    """The first is the default."""
    value = text(name, choices[0])
    if value not in choices:
        refuse(name, f"must be {' or '.join(choices)}")
    return value


def number(name: str, default: float, least: int = 0, most: int = 1_000_000_000, *, whole: bool = False) -> float:
    try:
        value = float(text(name) or default)
    except ValueError:
        value = None
    if value is None or not least <= value <= most or (whole and not value.is_integer()):
        refuse(name, f"must be a {'whole ' if whole else ''}number from {least:,} to {most:,}, with no unit")
    return value


def networks(name: str) -> list[IPv4Network | IPv6Network]:
    try:
        return [ip_network(it, strict=False) for it in items(name)]
    except ValueError:
        refuse(name, "must be IP addresses or networks, with commas between")


def pattern(name: str) -> str:
    try:
        return re.compile(text(name)).pattern
    except re.error as error:
        refuse(name, f"is not a regular expression: see character {(error.pos or 0) + 1}")
