"""Writes the pages that are made from the rule table: `make rule-pages`."""

import re
from pathlib import Path

from docs.tools.rule_diagrams import DIAGRAMS, mermaid
from interlock import GROUPS, INSTRUMENTS, RULE_BOOKS, RULES, Layout, station
from interlock.cards import USUAL_INK, card
from interlock.causes import CAUSES, IRREGULAR
from interlock.engine import GUARDS
from interlock.fields import ALWAYS_ALLOWED, FIELDS
from interlock.rule import always, never
from interlock.station import cards as station_cards

DOCS = Path(__file__).parents[1]
NOTICE = "<!-- Made from the rule table by `make rule-pages`. Do not edit. -->"


def table(heads, rows):
    return "\n".join(f"| {' | '.join(row)} |" for row in (heads, ["---"] * len(heads), *rows))


def code(names):
    return ", ".join(f"`{name}`" for name in dict.fromkeys(names))


def page(title, *parts):
    return "\n\n".join((NOTICE, f"# {title}", *parts)) + "\n"


def when(test):
    return "yes" if test is always else "" if test is never else "at times"


def action_row(rule):
    about = f"`{rule.action}`<br>{rule.label}"
    if rule.fits:
        fitted = [name for name in INSTRUMENTS if rule.fits(Layout.of("X", "Y", name))]
        about += f"<br>Only on {code(fitted)}"
    line = ("line",) if rule.on_a_line else ()
    optional = ("line", *rule.optional) if rule.line_optional else rule.optional
    bells = ", ".join(rule.bells) if isinstance(rule.bells, tuple) else "varies"
    fields = code((*line, *rule.required)), code(optional), code(it.field for it in rule.particulars)
    return about, rule.by, rule.paragraph, *fields, bells, when(rule.awaits), when(rule.gives_pn)


def field_row(name, field):
    limit = f", up to {field.longest}" if field.kind in ("text", "trains", "pns") else ""
    values = "see [causes](#causes)" if name == "cause" else code(field.choices)
    return f"`{name}`", field.label, field.kind + limit, values, "yes" * field.descriptive


def resumed_alone(cause, book, instruments):
    layouts = {key: Layout.of("X", "Y", key, book) for key in instruments}
    at_once = [key for key, it in layouts.items() if cause in it.resumed_alone()]
    later = [key for key, it in layouts.items() if cause in it.resumed_alone(after_a_ticket=True)]
    where = f" on {code(later)}" if len(later) < len(layouts) else ""
    return f"`{book}`{where}{'' if at_once else ', once a train has run on a ticket'}" if later else ""


def cause_row(name, cause):
    instruments = [key for key, instrument in INSTRUMENTS.items() if name in instrument.causes]
    where = "follows an `irregularity`" if name in IRREGULAR else code(instruments)
    alone = "<br>".join(filter(None, (resumed_alone(name, book, instruments) for book in RULE_BOOKS)))
    where = "all" if len(instruments) == len(INSTRUMENTS) else where
    return f"`{name}`<br>{cause.label}", cause.paragraph, where, "yes" * cause.one_dial, alone


def actions():
    heads = ("Action", "By", "Rule", "Needs", "May take", "Asks for", "Bells", "Awaits", "Gives a PN")
    return page(
        "Actions",
        "Everything that can be recorded. [Rules](rules.md) relates the actions to the rule book, and "
        "[Refusals](rules-refusals.md) lists what stops each.",
        "S is the end that a line's trains leave from (on a single line, the end that enquired), and R the other. "
        "An action that *awaits* holds its line until the other end sends `acknowledge`. The state may demand a field "
        "that an action *may take*. Where the books want a field that it *asks for*, its absence is flagged. "
        f"Every action also takes {code(ALWAYS_ALLOWED)}.",
        *(f"## {group}\n\n{table(heads, map(action_row, rules))}" for group, rules in GROUPS.items()),
        "## Fields",
        "`correct` can strike through a descriptive field, which decides nothing.",
        table(("Field", "Meaning", "Kind", "Values", "Descriptive"), (field_row(*it) for it in sorted(FIELDS.items()))),
        "## Causes",
        "The last column names the rule books and instruments under which `resume` needs no `certify`.",
        table(("Cause", "Rule", "Instruments", "One dial", "Resume alone"), (cause_row(*it) for it in CAUSES.items())),
    )


def refusals():
    stopped = {}
    for action, guards in GUARDS.items():
        for guard in guards:
            stopped.setdefault((guard.code, guard.paragraph, guard.message), []).append(action)
    rows = []
    for (name, paragraph, message), names in sorted(stopped.items()):
        spared = [action for action in RULES if action not in names]
        which = code(names) if len(names) < len(spared) else f"all but {code(spared)}" if spared else "all"
        rows.append((f"`{name}`", paragraph, re.sub(r"%\((\w+)\)s", r"*\1*", message), which))
    return page(
        "Refusals",
        "A refusal's code names the condition that is not met. Words in italics are filled in from the section.",
        table(("Code", "Rule", "Message", "Actions"), rows),
    )


def conditions(found):
    return code(it.code for it in found)


def card_section(rule):
    it = card(rule)
    every = (*it.of_the_person, *it.of_the_section, *it.of_the_entry)
    lines = [
        ("Offered when", conditions(it.of_the_section)),
        ("Accepted when", conditions(it.of_the_entry)),
        *((f"Exception to `{one.code}`", words) for one in every for words in one.exceptions),
        ("Ink", "Always red." if rule.red is always else rule.red_when),
        ("Forms", it.forms if rule.forms else ""),
    ]
    listed = "\n".join(f"- {heading}: {words}" for heading, words in lines if words)
    return f"### {it.label} (`{it.action}`)\n\n{it.changes}\n\n{listed}".rstrip()


def station_card_section(rule):
    it = station_cards.card(rule)
    lines = (f"- `{one.code}` ({one.paragraph}): {one.refusal}" for one in it.of_the_entry)
    return "\n".join((f"### {it.label} (`{it.action}`, at a station)\n\n{it.changes}\n", *lines)).rstrip()


def cards():
    return page(
        "Rule cards",
        "What each action changes, and its conditions in the order that they are tried. [Actions](rules-actions.md) "
        "gives its sender, fields and bells, and [Refusals](rules-refusals.md) gives each condition's paragraph and "
        "words, with the conditions on who may record it. Anybody who is signed in can read the whole card, in English "
        "or Hindi, at `/help/rules`.",
        "An action is *offered when* its conditions on the section hold, and *accepted when* those on its fields hold "
        f"too. Where a card says nothing of the ink, it is this: {USUAL_INK}",
        *("\n\n".join((f"## {group}", *map(card_section, rules))) for group, rules in GROUPS.items()),
        "## The station's log",
        "These go in [a station's own log](station.md). Each refusal is given in full.",
        *map(station_card_section, station.RULES.values()),
    )


def diagrams():
    return page(
        "State diagrams",
        "Each diagram shows every step that the rule table accepts among the actions drawn, under the `standard` rule "
        "book. Trains leave from X on the Up or single line. Where either end may begin, only X is shown.",
        *(f"## {diagram.title}\n\n```mermaid\n{mermaid(diagram)}\n```" for diagram in DIAGRAMS),
    )


PAGES = {
    "rules-actions.md": actions,
    "rules-refusals.md": refusals,
    "rules-cards.md": cards,
    "rules-diagrams.md": diagrams,
}

if __name__ == "__main__":
    for name, write in PAGES.items():
        (DOCS / name).write_text(write(), encoding="utf-8")
