"""The exceptions that one entry, or one refused attempt, shows by itself. Each is (kind, wording, blanks)."""

from typing import Any

from interlock import RULES
from interlock.fields import DANGER_BELLS, FIELDS, INDICATIONS, IRREGULARITIES
from interlock.state import CLEARED, ENTERED
from register.models import Attempt, Entry
from register.sections.presentation import in_words

Found = tuple[str, str, dict[str, Any]]


def of_attempt(attempt: Attempt) -> Found:
    blanks = {"label": RULES[attempt.action].label}
    if attempt.code == "wrong_pn":
        return "wrong_pn", "wrong_pn", blanks
    if attempt.field == "last_pns" and not attempt.code.startswith("needs_"):
        return "wrong_pn", "wrong_last_pns", blanks
    return "refused", "refused", {**blanks, "message": attempt.message, "rule": attempt.rule}


def of_entry(entry: Entry) -> Found | None:
    fields, facts = entry.data.get("fields", {}), entry.data.get("facts", {})
    blanks: dict[str, Any]
    match entry.action:
        case "emergency":
            kind, blanks = "danger", {"bell": fields["bell"], "label": DANGER_BELLS[fields["bell"]]}
        case "irregularity":
            kind, blanks = "irregularity", {"label": IRREGULARITIES[fields["kind"]]}
        case "verify_clear":
            kind, blanks = "verify_clear", {}
        case "take_charge" if facts["relieved"]:
            kind, blanks = "no_handover", {"relieved": facts["relieved"]}
        case "hand_over" if trains := [it["detail"] for it in facts["outstanding"] if it["what"] in (CLEARED, ENTERED)]:
            kind, blanks = "busy_handover", {"trains": ", ".join(trains)}
        case "gap":
            kind, blanks = "gap", {"label": INDICATIONS[fields["holds"]], "pages": fields["pages"]}
        case "keep_on_paper":
            kind, blanks = "on_paper", {"end": fields["end"]}
        case "correct":
            name = fields["field"]
            value = in_words(name, fields["value"])
            kind, blanks = "correction", {"entry": fields["entry"], "label": FIELDS[name].label, "value": value}
        case "obstruction_removed" | "acknowledge" if "far_pn" in fields:
            return "on_paper", "lifted_for", {"end": entry.station}
        case (
            "interrupt"
            | "issue_authority"
            | "open_communication"
            | "start_single_line"
            | "ask_relief"
            | "issue_relief_authority"
        ):
            kind, blanks = "abnormal_working", {"label": RULES[entry.action].label}
        case _ if facts.get("out_of_order"):
            kind, blanks = "out_of_order", {"station": entry.station}
        case _:
            return None
    return kind, kind, {**blanks, "reason": fields.get("reason", ""), "details": fields.get("details", "")}


def unplanned(entry: Entry) -> Found | None:
    """A train that left unwarned, or a unit that came out at the wrong end."""
    fields, facts = entry.data.get("fields", {}), entry.data.get("facts", {})
    if fields.get("left_before_warning"):
        return "irregularity", "left_unwarned", {"station": entry.station}
    if planned := facts.get("was_to_clear_to"):
        return "irregularity", "wrong_end", {"station": entry.station, "planned": planned, "reason": fields["reason"]}
    return None


def omissions(entry: Entry) -> Found | None:
    if omitted := entry.data.get("facts", {}).get("omitted"):
        fields = ", ".join(FIELDS[name].label for name in omitted)
        return "not_given", "not_given", {"label": RULES[entry.action].label, "fields": fields}
    return None
