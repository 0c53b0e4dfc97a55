"""mypy cannot see the words that an effect passes as `**changes`, so the proof looks at each state that it reaches."""

from typing import Literal, get_args, get_origin, get_type_hints

from interlock.state import Line, Movement, Opening

CLOSED = {
    kind: {name: get_args(hint) for name, hint in get_type_hints(kind).items() if get_origin(hint) is Literal}
    for kind in (Line, Movement, Opening)
}


def stray_words(state):
    parts = (part for line in state.lines for part in (line, line.opening, *line.moves) if part)
    return [
        getattr(it, name) for it in parts for name, words in CLOSED[type(it)].items() if getattr(it, name) not in words
    ]
