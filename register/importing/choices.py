"""What a file leaves in doubt is put to the administrator, and never guessed."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from register import parsers

LEAVE_OUT = "leave_out"


class Ambiguous(ValueError):
    """A cell that may mean any of `options`, which maps the text to read in its place to a label."""

    def __init__(self, problem: str, options: Mapping[str, object]) -> None:
        super().__init__(problem)
        self.options = options


@dataclass
class Question:
    key: str
    text: str
    options: Mapping[str, object]  # none means that the answer is typed
    answer: str = ""
    rows: list[int] = field(default_factory=list)

    def __str__(self) -> str:
        return f"{self.text} " + _("(Row numbers: %(rows)s)") % {"rows": numbers(self.rows)} if self.rows else self.text

    @property
    def choices(self) -> list[tuple[str, object]]:
        return list(self.options.items())


class Choices:
    """The answers given for one file, the questions that it raised, and notes of what was assumed or passed over."""

    def __init__(self, given: Mapping[str, str] | None = None, notes: list[str] | None = None) -> None:
        self.given = {key.lower(): answer for key, answer in (given or {}).items()}
        self.notes = [] if notes is None else notes
        self.asked: dict[str, Question] = {}

    def ask(self, key: str, text: str, options: Mapping[str, object], *, row: int = 0, default: str = "") -> str:
        """The answer, or an empty string while there is none."""
        if key not in self.asked:
            answer = self.given.get(key, "").strip() or default
            if options:
                answer = next((it for it in options if it.lower() == answer.lower()), "")
            self.asked[key] = Question(key, text, options, answer)
        if row:
            self.asked[key].rows.append(row)
        return self.asked[key].answer

    def meaning(self, row: int, column: str, cell: str, options: Mapping[str, object]) -> str:
        """One answer holds for every row that has the same words in that column."""
        text = _("What does “%(cell)s” mean in the column %(column)s?") % {"cell": shown(cell), "column": column}
        return self.ask(f"{column}:{slug(cell)}", text, {**options, LEAVE_OUT: _("Leave out")}, row=row)

    def note(self, text: str) -> None:
        self.notes.append(text)


def slug(text: str) -> str:
    """Safe to type in a shell."""
    return re.sub(r"[\x00-/:-`{-\x7f\s‘’“”]+", "-", parsers.plain(text).lower()).strip("-")


def shown(cell: str) -> str:
    return "".join(filter(str.isprintable, " ".join(cell.split())[:40]))


def numbers(rows: list[int]) -> str:
    return ", ".join(map(str, rows[:50])) + (" …" if len(rows) > 50 else "")
