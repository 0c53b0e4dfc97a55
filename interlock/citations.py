"""How a condition names its source. One that no rule book states says so, rather than borrow a paragraph."""

from interlock.layout import Layout

OWN_POLICY = "Own policy"


def after(paragraph: str) -> str:
    """For a condition of our own that serves a paragraph, although the paragraph does not state it."""
    return f"{OWN_POLICY}, after {paragraph}"


def on_this_instrument(paragraph: str, layout: Layout) -> str:
    """Chapter VI of the BWM is about the SGE double line instrument alone (BWM 6.1). Others have their own books."""
    own = layout.instrument.paragraphs
    if own is None or not paragraph.startswith("BWM 6."):
        return paragraph
    return next((theirs for starts, theirs in own.items() if paragraph.startswith(starts)), after(paragraph))
