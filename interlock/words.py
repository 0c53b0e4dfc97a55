"""Marks text for translation without translating it: the caller knows the reader's language."""

from collections.abc import Callable, Mapping


class Phrase(str):
    """English text that has a translation, as opposed to a train number or a station code."""

    __slots__ = ()


def _(text: str) -> Phrase:
    return Phrase(text)


def fill(template: str, blanks: Mapping[str, str], translate: Callable[[str], str] = str) -> str:
    """Fills a template's blanks, translating it and any blank that is itself a phrase."""
    return translate(template) % {
        name: translate(value) if isinstance(value, Phrase) else value for name, value in blanks.items()
    }
