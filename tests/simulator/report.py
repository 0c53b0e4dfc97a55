"""Findings and coverage, in words."""

import textwrap
from itertools import groupby

from tests.simulator import vocabulary
from tests.simulator.adapter import Refusal
from tests.simulator.moves import Event
from tests.simulator.recovery import DeadEnd
from tests.simulator.shrinking import shrink
from tests.simulator.survey import play_seed

_TAKING_CHARGE = 2  # every run begins with it
_REFUSALS_SHOWN = 12


def findings(rules, survey, topics):
    """For each kind, the shortened dialogue of its shortest run."""
    for kind, seeds in survey.seeds.items():
        run, finding = shrink(*play_seed(rules, seeds[0], topics))
        heading = f"{kind} ({len(seeds)} of {survey.runs} runs)"
        section = f"seed {run.seed}: {run.world.instrument}, {run.world.rule_book} rule book"
        yield "\n".join([heading, f"  {section}", *(f"    {it}" for it in dialogue(run, finding)), ""])


def dialogue(run, finding=None):
    lines = [line for line, _ in groupby(_line(*said) for said in run.dialogue[_TAKING_CHARGE:])]
    if isinstance(finding, DeadEnd):
        lines += list(dict.fromkeys(_line(*said) for said in run.refused))[:_REFUSALS_SHOWN]
    return [*lines, f"=> {finding.detail}"] if finding else lines


def coverage(survey):
    for group, title in (("event", "Events"), ("accepted", "Accepted"), ("refused", "Refused")):
        counts = {name: count for (it, name), count in sorted(survey.counts.items()) if it == group}
        yield _paragraph(f"{title} ({sum(counts.values())})", [f"{name}={count}" for name, count in counts.items()])
    if never := [action for action in vocabulary.ACTIONS if not survey.counts["accepted", action]]:
        yield _paragraph("Never accepted", never)


def _paragraph(title, items):
    return textwrap.fill(f"{title}: {', '.join(items)}", 120, subsequent_indent="  ")


def _line(move, typist, answer):
    if isinstance(move, Event):
        return f"     ({move.words})"
    staff, heard = typist
    action, fields = vocabulary.request(move.action, move.fields)
    given = [f"{name}={_value(value)}" for name, value in fields.items()]
    said = " ".join(filter(None, [f"{staff} for {move.station}:" if heard else f"{staff}:", action, move.line, *given]))
    said += f"  ({move.words})" if move.words else ""
    if isinstance(answer, Refusal):
        return f"  no {said} -> {answer.message}" + (f" [{answer.rule}]" if answer.rule else "")
    outcome = ", ".join(filter(None, [answer.pn and f"PN {answer.pn}", *answer.forms]))
    return f"{answer.seq:>3}. {said}" + (f" -> {outcome}" if outcome else "")


def _value(value):
    if value is True:
        return "true"
    text = ",".join(value) if isinstance(value, list) else str(value)
    return f'"{text}"' if " " in text else text
