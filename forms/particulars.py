"""Turns a version's stored content into the words for a form's blanks. A blank with nothing to say is left out."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any, NamedTuple

from forms import hindi
from forms.snapshots import Content
from interlock import RULES
from interlock.causes import CAUSES
from interlock.fields import DANGER_BELLS, FIELDS, MEANS, PURPOSES, TRAIN_TYPES, UNITS
from interlock.layout import LINE_NAMES
from register import clock

_DIGITS = ("Zero", "One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine")
_TEENS = ("Ten", "Eleven", "Twelve", "Thirteen", "Fourteen", "Fifteen", "Sixteen", "Seventeen", "Eighteen", "Nineteen")
_TENS = ("", "", "Twenty", "Thirty", "Forty", "Fifty", "Sixty", "Seventy", "Eighty", "Ninety")
WITHHELD = "Withheld until repeated"


class Written(NamedTuple):
    text: str
    struck: tuple[str, ...] = ()  # what it said before each correction
    rows: tuple[tuple[str, ...], ...] = ()  # of a table


Blanks = dict[str, Written]
_Words = Iterator[tuple[str, Any]]


def of(content: Content, givers_pn: str = "") -> Blanks:
    """The issuing entry's blanks have plain names; another part's begin with the part, as in `reply_by`."""
    found: dict[str, Any] = {"track": content.get("track"), **content.get("blanks", {})}
    for part, body in content["entries"].items():
        prefix = "" if part == "issue" else f"{part}_"
        found |= {prefix + name: value for name, value in _of_entry(content, body)}
    if "issue" in content["entries"]:
        for derive in (_of_movement, _of_working, _of_closing, _of_message, _of_block, _of_cautions):
            found |= dict(derive(content, found))
    found |= dict(_of_pn(content, givers_pn))
    if not content.get("unaltered"):
        found["corrections"] = "\n".join(map(_correction, content["corrections"]))
    return {name: it if isinstance(it, Written) else Written(str(it)) for name, it in found.items() if it}


def pn_in_words(pn: str) -> str:
    tens, units = map(int, pn)
    if tens == 0:
        return f"Zero {_DIGITS[units]}"
    if tens == 1:
        return _TEENS[units]
    return _TENS[tens] + (f"-{_DIGITS[units].lower()}" if units else "")


def when(moment: datetime | str) -> str:
    minute = clock.whole_minute(datetime.fromisoformat(moment) if isinstance(moment, str) else moment)
    return f"{minute:%H:%M} on {minute:%d-%m-%Y}"


def _station(content: Content, code: str) -> str:
    return f"{dict(content['stations'])[code]} ({code})"


def _other(content: Content, code: str) -> str:
    return str(next(end for end, _ in content["stations"] if end != code))


def _direction(content: Content, origin: str) -> str:
    return "Up" if origin == content["stations"][0][0] else "Down"


def _of_entry(content: Content, body: dict[str, Any]) -> _Words:
    time, _, day = when(body["at"]).partition(" on ")
    heard = "heard" in body
    yield from {"date": day, "time": time, "when": when(body["at"]), "train": body.get("train")}.items()
    yield "station", _station(content, body["station"])
    yield "other", _station(content, _other(content, body["station"]))
    yield "by", f"As heard by {body['staff_name']}" if heard else body["staff_name"]
    yield "heard", heard and f"{body['staff_name']} at {_station(content, _other(content, body['station']))}"
    yield "late", "late_reason" in body and f"{when(body['recorded_at'])}: {body['late_reason']}"
    yield "line", LINE_NAMES.get(body.get("line", ""))
    if message := body.get("message"):
        yield "message", f"No. {message['number']}. {message['text']}"
    for form in body.get("forms", ()):
        yield "serial", form["serial"]
    for name, value in body.get("facts", {}).items():
        yield name, ", ".join(map(str, value)) if isinstance(value, list) else value
    yield "means", MEANS.get(body.get("facts", {}).get("means", ""))
    yield "means_hi", hindi.MEANS.get(body.get("facts", {}).get("means", ""))
    history = {name: [value] for name, value in body.get("fields", {}).items()}
    for change in (it["fields"] for it in content["corrections"] if it["fields"]["entry"] == body["seq"]):
        history.setdefault(change["field"], []).append(change["value"])
    for name, values in history.items():
        *struck, text = (_in_words(content, name, value) for value in values)
        yield name, (text or struck) and Written(text, () if content.get("unaltered") else tuple(struck))


def _in_words(content: Content, name: str, value: Any) -> str:
    field = FIELDS[name]
    if isinstance(value, list):
        return ", ".join(_in_words(content, name, item) for item in value)
    if field.kind == "flag":
        return "Yes" if value else ""
    if field.kind == "station":
        return _station(content, value)
    return when(value) if field.kind == "time" else str(field.choices.get(value, value))


def _of_movement(content: Content, found: dict[str, Any]) -> _Words:
    issue, move = content["entries"]["issue"], content.get("movement")
    yield "description", found.get("enquiry_description") or found.get("start_description")
    if move:
        shunt = move["purpose"] in ("block_forward", "block_back")
        yield "direction", not shunt and _direction(content, move["origin"])
        yield "direction_hi", not shunt and hindi.DIRECTIONS[_direction(content, move["origin"])]
        yield "purpose", shunt and PURPOSES[move["purpose"]]
        yield move["purpose"] + "_move", True
        yield "following", move["purpose"] == "train" and found.get("waiting")
        yield "train_type", TRAIN_TYPES.get(move["train_type"])
    elif issue["action"] == "issue_station_order":
        yield from {"purpose": "Within the station section", "station_move": True}.items()
    if ahead := issue.get("facts", {}).get("train_ahead_left_at"):
        yield "train_ahead_left_at", when(clock.from_epoch(ahead))
    else:
        yield "train_ahead", found.get("preceding_train")
        yield "train_ahead_left_at", found.get("preceding_when")
    yield "last_trains", "\n".join(_last_train(content, train) for train in content.get("last_trains", ())) or "None"


def _last_train(content: Content, train: dict[str, str]) -> str:
    left = f"left {_station(content, train['origin'])}" + (f" at {when(train['left_at'])}" if train["left_at"] else "")
    arrived = f"arrived at {_station(content, train['arrived'])} at {when(train['arrived_at'])}"
    return f"{train['train']} {_direction(content, train['origin'])}: {left}, {arrived}"


def _of_working(content: Content, found: dict[str, Any]) -> _Words:
    causes = "; ".join(CAUSES[cause].label for cause in content.get("causes", ()))
    yield "failure", causes
    signal_failed = "lss_failed_by" in found or found.get("signal_failed")
    in_use = "The Last Stop Signal has failed" if signal_failed else "The last Line Clear was not used"
    yield "why", f"Block working is suspended: {causes}" if causes else in_use
    yield "through", found.get("means") or "Block Instrument"
    yield "through_hi", found.get("means_hi") or hindi.INSTRUMENT
    yield "by_message" if found.get("means") else "by_instrument", True
    yield "cleared_when", found.get("reply_when") or found.get("line_clear_when")
    yield "identity", found.get("identity_entries") and "Proved by the last trains' Private Numbers"
    yield "running_line", "wrong_line" in found and ("Wrong line" if found["wrong_line"] else "Right line")
    yield "obstructed_line", "single_line_by" in found and ("Down" if found["line"] == "Up" else "Up")


def _correction(body: dict[str, Any]) -> str:
    fields = body["fields"]
    return f"{FIELDS[fields['field']].label}, by {body['staff_name']} at {when(body['at'])}: {fields['reason']}"


def _of_closing(content: Content, found: dict[str, Any]) -> _Words:
    if closing := content["entries"].get("closing"):
        fields, action = closing.get("fields", {}), closing["action"]
        label = "A fresh Private Number was given" if action == "reply_on_paper" else RULES[action].label
        cause = CAUSES[fields["cause"]].label if "cause" in fields else DANGER_BELLS.get(fields.get("bell", ""))
        how = f"{label}: {cause}" if cause else label
        yield "closing_how", how
        reason = found.get("reason_reason")
        yield "given_up", content.get("status") == "cancelled" and (reason.text if reason else how)


def _of_message(content: Content, found: dict[str, Any]) -> _Words:
    """The blanks of T/A and T/B 1425."""
    other = _other(content, content["entries"]["issue"]["station"])
    yield "addressee", found.get("reply_by") or content.get("in_charge", {}).get(other) or "the one on duty"
    yield "no_reply", "reply_by" not in found
    closures = tuple((it["gate"], it["pn"]) for it in content.get("closures", ()))
    yield "closures", closures and Written("", rows=closures)
    yield "any_gates", closures or found.get("gates")
    if closures and "gates" not in found and content.get("unaltered"):
        yield "gates", ", ".join(f"{gate} (PN {pn})" for gate, pn in closures)
    for train in content.get("last_trains", ())[:1]:
        direction = _direction(content, train["origin"])
        yield from {"last_train": train["train"], "last_direction": direction}.items()
        yield "last_direction_hi", hindi.DIRECTIONS[direction]
        yield from {
            "last_from": _station(content, train["origin"]),
            "last_to": _station(content, train["arrived"]),
        }.items()
        for name, moment in (("last_left", train["left_at"]), ("last_arrived", train["arrived_at"])):
            time, _, day = when(moment).partition(" on ") if moment else ("", "", "")
            yield name, when(moment) if moment else "an unrecorded time"
            yield f"{name}_hi", f"{day} को {time}" if moment else "—"


def _of_block(content: Content, found: dict[str, Any]) -> _Words:
    """The blanks of a unit's authority, and of a trolley's notice."""
    facts = content["entries"]["issue"].get("facts", {})
    if block := facts.get("block"):
        yield "block_reason", block["reason"]
        yield "block_until", block["until"] and when(block["until"])
        others = (
            f"{it['train']} ({UNITS[it['unit']]}), from {it['from']}, to clear to {it['clear_to']}"
            for it in block["units"]
        )
        yield "other_units", "\n".join(others) or "None"
    if "expected" in facts:
        yield "expected", ", ".join(facts["expected"]) or "None"
        yield "place", found["km"]
        yield "removed", content.get("status") == "used"


def _of_cautions(content: Content, found: dict[str, Any]) -> _Words:
    cautions = content["entries"]["issue"].get("facts", {}).get("cautions", ())
    between = f"{found['station']} and {found['other']}"
    rows = tuple((str(number), between, it.get("km", "—"), *_caution(it)) for number, it in enumerate(cautions, 1))
    yield "cautions", rows and Written("", rows=rows)
    yield "caution_count", len(rows)


def _caution(it: dict[str, Any]) -> tuple[str, str]:
    """Its speed, and its reason."""
    reason = it.get("reason", "")
    if "gate" in it:
        advice = "Whistle long, and be ready to stop short of it. Pass only when you know that it is closed."
        return "Cautiously", f"Gate {it['gate']} has failed.\n{reason}\n{advice}"
    if "trolley" in it:
        advice = "Whistle often, keep a sharp look-out, and be ready to stop."
        return "Cautiously", f"Trolley or lorry {it['trolley']} is on the line.\n{reason}\n{advice}"
    return f"{it['speed']} km/h" if it["speed"] else "Stop dead", reason


def _of_pn(content: Content, givers_pn: str) -> _Words:
    pn = content.get("pn") or givers_pn
    yield "pn", pn or (content.get("withheld") and WITHHELD)
    yield "pn_words", pn and f"{pn_in_words(pn)} / {hindi.pn_in_words(pn)}"
    yield "givers_copy", bool(givers_pn)
