"""Finds the error in an SMS gateway's answer. Many answer 200 to everything, and each has its own way to say no."""

import json
import re
from typing import Any

_BAD = r"err(ors?)?|fail(ed|ure)?|invalid|reject(ed)?|denied|unauthori[sz]ed|insufficient|mismatch|blocked|missing"
_BAD_WORD = re.compile(rf"(?<![a-z0-9])({_BAD}|error_?code|not (sent|valid|found|matched|allowed))(?![a-z0-9])")
_BAD_CODE = re.compile(r"[ae]\d{3}[a-z]?|-\d+|[45]\d\d|false")  # in a JSON status, such as A402 or 401
_BAD_NUMBER = re.compile(r"(170[2-9]|171\d|1025)(\||$)")  # for gateways that report success as "1701|number|id"
_NOTHING = r"0+|200|null|none|nil|false|ok|done|success(ful)?|no[ _]?errors?"
_ERROR_NAME = r"(err|errors?)[ _-]?(code|message|msg|description|text|count)?"
# Plain text or XML that names an error only to say that there is none.
_NO_ERROR = re.compile(
    rf"</[^<>]*>|<[\w:]+\s*/>|<[\w:]+>\s*(?=</)|\b(no|0|without) (errors?|failed|failures?)\b"
    rf"|\b({_ERROR_NAME}|failed|invalid|rejected)[\"']?\s*[:=>]\s*([\"']?({_NOTHING})\b|\[\]|\"\"|(?=&|$))"
)
_STATUS_NAMES = ("status", "statuscode", "statustext", "responsecode", "code", "type", "result", "response", "state")


def reports_error(answer: str, sent_text: str) -> bool:
    """`sent_text` is ignored in the answer, since some gateways repeat it and ours often says "failed"."""
    try:
        parsed = json.loads(answer)
    except (ValueError, RecursionError):
        parsed = answer
    if isinstance(parsed, dict | list):
        return _in_json(parsed)
    text = str(parsed).replace(sent_text, "").strip().lower()
    return text == "false" or bool(_BAD_NUMBER.match(text)) or _in_words(text)


def _in_words(text: str) -> bool:
    return bool(_BAD_WORD.search(_NO_ERROR.sub(" ", text)))


def _in_json(value: Any) -> bool:
    if isinstance(value, list):
        return any(map(_in_json, value))
    if not isinstance(value, dict):
        return False
    fields = {re.sub("[ _-]", "", name.lower()): it for name, it in value.items()}
    if "errorcode" in fields and fields["errorcode"] is not None and _is_nothing(fields["errorcode"]):
        # Beside a code of zero, the "error message" describes the success.
        fields = {name: it for name, it in fields.items() if not re.fullmatch(_ERROR_NAME, name)}
    return any(_in_field(name, it) for name, it in fields.items())


def _in_field(name: str, value: Any) -> bool:
    if re.fullmatch(_ERROR_NAME, name):
        return not _is_nothing(value)
    if isinstance(value, dict | list):
        return _in_json(value)
    text = str(value).strip().lower()
    if name in ("success", "ok", "return"):
        return text in ("false", "0")
    if name in _STATUS_NAMES:
        return bool(_BAD_CODE.fullmatch(text)) or _in_words(text)
    return name in ("message", "msg") and text.startswith(("error", "invalid", "insufficient", "unauthori"))


def _is_nothing(value: Any) -> bool:
    if isinstance(value, dict | list):
        return all(map(_is_nothing, value.values() if isinstance(value, dict) else value))
    return bool(re.fullmatch(f"({_NOTHING})?", str(value).strip().lower()))
