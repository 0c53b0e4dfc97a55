"""What every import shares: read all the rows, plan the changes, and make all of them or none."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from contextlib import nullcontext
from dataclasses import dataclass, field
from typing import IO, Any, ClassVar, NamedTuple, TypeVar

from django.db import IntegrityError, models, transaction
from django.utils.translation import gettext as _

from register.errors import Malformed
from register.importing import table
from register.importing.choices import LEAVE_OUT, Ambiguous, Choices, Question, numbers, shown
from register.importing.grid import BadFile, Spoilt
from register.importing.layout import Column, Row
from register.models import Change, Division, Section, Staff, Station
from register.seals import sealing

Values = dict[str, Any]
M = TypeVar("M", bound=models.Model)


class Problem(NamedTuple):
    row: int  # 0 if it is the whole file's
    column: str
    text: str
    cell: str = ""

    def __str__(self) -> str:
        if not self.row:
            return self.text
        where = _("Row %(row)s") % {"row": self.row}
        return f"{where}: " + " ".join(filter(None, [self.column, self.cell and f"“{self.cell}”", self.text]))


@dataclass
class Outcome:
    rows: int = 0
    notes: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    changes: list[Change] = field(default_factory=list)  # made; or in a dry run, those that would be
    questions: list[Question] = field(default_factory=list)

    @property
    def unanswered(self) -> list[Question]:
        return [question for question in self.questions if not question.answer]

    @property
    def new_staff(self) -> list[str]:
        return [change.subject for change in self.changes if change.action == Change.Action.STAFF_ADDED]


class Plan:
    """Checks rows against the database and gathers the writes. `by` is an admin, or None for a command."""

    columns: ClassVar[Mapping[str, Column]]

    def __init__(self, by: Staff | None, dry_run: bool) -> None:
        self.by, self.dry_run = by, dry_run
        self.changes: list[Change] = []
        self.notes: list[str] = []
        self.new: dict[type[models.Model], list[Any]] = {Division: [], Station: [], Section: [], Staff: []}
        self.writes: list[Callable[[], object]] = []
        self.seen: dict[str, tuple[int, Values]] = {}
        self.divisions = {code.upper(): code for code in Division.objects.values_list("code", flat=True)}
        self.divisions_at: dict[str, set[str]] = defaultdict(set)  # by station
        for division, *ends in Section.objects.values_list("division", "up_from", "up_to"):
            for end in ends:
                self.divisions_at[end].add(division)

    def take(self, number: int, values: Values) -> None:
        """Plans one row, or raises `Malformed`."""
        raise NotImplementedError

    def is_repeat(self, key: str, column: str, number: int, values: Values) -> bool:
        first, said = self.seen.setdefault(key, (number, values))
        if said != values:
            raise Malformed(column, _("is also in row %(row)s, with other values") % {"row": first})
        return first != number

    def division(self, typed: str) -> str:
        code = self.divisions.get(typed.upper(), typed)
        if self.by and code != self.by.division_id:
            raise Malformed("division", _("must be your own, %(own)s") % {"own": self.by.division_id})
        if code.upper() not in self.divisions:
            self.divisions[code.upper()] = code
            self.add(Division(code=code), Change.Action.DIVISION_ADDED, code, code, {})
        return code

    def add(self, record: M, action: str, division: str, subject: str, values: Values) -> M:
        for name, value in values.items():
            setattr(record, name, value)
        self.new[type(record)].append(record)
        given = {name: [None, value] for name, value in values.items() if value and value is not True}
        self._note(action, division, subject, given)
        return record

    def update(self, record: models.Model, action: str, division: str, subject: str, values: Values) -> None:
        changed = {name: [getattr(record, name), it] for name, it in values.items() if getattr(record, name) != it}
        if changed:
            for name in changed:
                setattr(record, name, values[name])
            # Only these columns: a section's row also holds its state, which its stations may be changing.
            self.writes.append(lambda: record.save(update_fields=list(changed)))
            self._note(action, division, subject, changed)

    def _note(self, action: str, division: str, subject: str, values: Values) -> None:
        values = {_COLUMN_NAMES.get(name, name): pair for name, pair in values.items()}
        by = self.by.staff_id if self.by else ""
        self.changes.append(Change(by=by, action=action, division=division, subject=subject, values=values))

    def carry_out(self) -> None:
        for model, records in self.new.items():
            model._default_manager.bulk_create(records)
        for write in self.writes:
            write()
        sealing.seal(Change.objects.bulk_create(self.changes))


_COLUMN_NAMES = {"division_id": "division", "is_active": "in_service"}


def import_file(
    kind: type[Plan],
    file: IO[bytes],
    by: Staff | None = None,
    *,
    dry_run: bool = False,
    answers: Mapping[str, str] | None = None,
) -> Outcome:
    """`answers` settle the questions of an earlier outcome, by their keys."""
    choices = Choices(answers)
    try:
        rows = table.read(file, kind.columns, choices.notes, choices, by.division_id if by else "")
        outcome = import_rows(kind, rows, by, dry_run=dry_run, choices=choices)
    except BadFile as error:
        outcome = Outcome(problems=[Problem(0, "", str(error))])
    outcome.notes, outcome.questions = choices.notes + outcome.notes, list(choices.asked.values())
    return outcome


def import_rows(
    kind: type[Plan],
    rows: Iterable[Row],
    by: Staff | None = None,
    *,
    dry_run: bool = False,
    choices: Choices | None = None,
) -> Outcome:
    outcome, choices = Outcome(), choices or Choices()
    # Cells are read before the transaction, which on SQLite holds up every station while it lasts.
    readable = [(row, values) for row in rows if (values := _read(row, kind.columns, outcome, choices))]
    answered = (it for it in choices.asked.values() if it.key in choices.given and not it.key.startswith("rows:"))
    chosen = [it for it in answered if it.answer == LEAVE_OUT]
    if left_out := sorted({number for question in chosen for number in question.rows}):
        choices.note(_("These rows were left out, as you chose: %(rows)s.") % {"rows": numbers(left_out)})
    dry_run = dry_run or bool(outcome.problems)
    try:
        with nullcontext() if dry_run else transaction.atomic():
            plan = kind(by, dry_run)
            for row, values in readable:
                try:
                    plan.take(row.number, values)
                except Malformed as error:
                    outcome.problems.append(_problem(row, error.field, error.problem))
            if not dry_run and not outcome.problems:
                plan.carry_out()
    except IntegrityError:
        outcome.problems.append(Problem(0, "", _("Somebody made the same change at the same moment. Try again.")))
    outcome.problems.sort(key=lambda problem: problem.row)
    outcome.changes = [] if outcome.problems else plan.changes
    outcome.notes += [] if outcome.problems else plan.notes
    return outcome


def _read(row: Row, columns: Mapping[str, Column], outcome: Outcome, choices: Choices) -> Values | None:
    outcome.rows += 1
    if row.stray:
        text = _("has more cells than there are columns; put quotation marks round a value that holds a comma")
        outcome.problems.append(Problem(row.number, "", text))
        return None
    if row.fault:
        outcome.problems.append(_problem(row, *row.fault))
        return None
    values, problems = {}, []
    for name, cell in row.cells.items():
        try:
            values[name] = columns[name].read(cell)
        except Ambiguous as doubt:
            answer = choices.meaning(row.number, name, cell, doubt.options)
            if answer == LEAVE_OUT:
                return None
            if answer:
                values[name] = columns[name].read(answer)
            else:
                problems.append(_problem(row, name, str(doubt)))
        except ValueError as error:
            problems.append(_problem(row, name, str(error)))
    outcome.problems += problems
    return None if problems else values


def _problem(row: Row, column: str, text: str) -> Problem:
    cell = row.cells.get(column, "")
    return Problem(row.number, column, text, "" if isinstance(cell, Spoilt) else shown(cell))
