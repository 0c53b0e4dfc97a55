"""Reads the addresses of the database, Redis, the mail server and the like, whose passwords may hold punctuation."""

import re
from collections.abc import Collection
from typing import Any
from urllib.parse import quote, unquote, urlsplit

from environ import Env

from tsr.environment import refuse, text

_HOST = r"(?:\[[^\]]+\]|[^:,@\[\]\s]*)(?::(\d*))?"
# An address that reads properly as it stands, though an option after the path has an @ in its value.
_AT_IN_OPTION = re.compile(rf"(?:[^/?#]*@)?{_HOST}(?:,{_HOST})*/[^?#@]*\?\w+=[^#]*")


def database(name: str) -> dict[str, Any]:
    url = _with_password(name, Env.DB_SCHEMES, "postgres:// or sqlite://")
    if not url:
        return {}
    try:
        # Given no path, django-environ would encode the password a second time.
        parts = urlsplit(url) if url != "sqlite://:memory:" else None
        return dict(Env.db_url_config(parts._replace(path="/").geturl() if parts and not parts.path else url))
    except ValueError:
        refuse(name, "has a host or port that cannot be read")


def redis(name: str) -> str:
    return _with_password(name, ("redis", "rediss", "redis+socket", "unix"), "redis:// or rediss://")


def mail(name: str) -> str:
    url = _with_password(name, Env.EMAIL_SCHEMES, "smtp://, smtp+tls:// or smtp+ssl://")
    if url.startswith("smtp"):
        _check_host(name, url)
        if not unquote(urlsplit(url).netloc.rpartition("@")[0]).isascii():
            refuse(name, "has a user or password that is not ASCII, which SMTP sign-in cannot send")
    return url


def web(name: str) -> str:
    """A fragment is never sent, so a # can only be meant as part of the address, such as a key in its query."""
    url = text(name).strip().replace("#", "%23")
    if url:
        if not url.lower().startswith(("http://", "https://")):
            refuse(name, "must begin with http:// or https://")
        _check_host(name, url)
    return url


def _with_password(name: str, schemes: Collection[str], examples: str) -> str:
    """The address with its user and password percent-encoded, which is the one form that every library reads alike."""
    url = text(name).strip()
    if not url or url == "sqlite://:memory:":
        return url
    scheme, separator, rest = url.partition("://")
    if not separator or scheme.lower() not in schemes:
        refuse(name, f"must begin with {examples}")
    if rest.startswith("/"):  # a file or a socket
        return url
    before_options = rest.partition("?")[0] if _AT_IN_OPTION.fullmatch(rest) else rest
    credentials, at, _ = before_options.rpartition("@")
    place = rest[len(credentials + at) :]
    if "#" in place:
        refuse(name, "has a # outside its password. Write it as %23")
    for host in re.split("[/?]", place)[0].split(","):
        found = re.fullmatch(_HOST, host)
        if not found or int(found[1] or 0) > 65535:
            refuse(name, "has a host or port that cannot be read. Its form is scheme://user:password@host:port")
    encoded = ":".join(_encoded(name, it) for it in credentials.split(":", 1))
    return f"{scheme.lower()}://{encoded}{at}{place}"


def _encoded(name: str, written: str) -> str:
    meant = unquote(written, errors="surrogateescape")
    if not meant.isprintable():
        refuse(name, "has a user or password with a character that cannot be read. Write a % there as %25")
    return quote(meant, safe="")


def _check_host(name: str, url: str) -> None:
    try:
        parts = urlsplit(url)
        readable = bool(parts.hostname) and parts.port != 0
    except ValueError:
        readable = False
    if not readable:
        refuse(name, "has a host or port that cannot be read")
