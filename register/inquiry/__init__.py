"""The inquiry export: a signed extract of a section's log and its stations', checked with no database.

It is a file of JSON lines, which docs/evidence.md describes. Exports outlive releases, so its format only ever grows.
"""

FORMAT = "tsr-inquiry/1"


def statement(digest: str) -> str:
    """What the last line signs, given the SHA-256 of all the lines before it."""
    return f"{FORMAT} {digest}"
