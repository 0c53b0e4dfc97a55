"""The OpenAPI shapes of the register's routes. A request's shape comes from the rule table."""

from typing import Any, get_args

from drf_spectacular.authentication import TokenScheme
from drf_spectacular.utils import OpenApiResponse

from interlock import RULES, Rule, hazards
from interlock.fields import ALWAYS_ALLOWED, FIELDS, INDICATIONS, Field
from interlock.layout import LINE_NAMES
from interlock.state import Working

Schema = dict[str, Any]
STRING: Schema = {"type": "string"}
INTEGER: Schema = {"type": "integer"}
BOOLEAN: Schema = {"type": "boolean"}
OBJECT: Schema = {"type": "object"}
INSTANT: Schema = {"type": "string", "format": "date-time"}
UUID: Schema = {"type": "string", "format": "uuid"}


class HashedTokenScheme(TokenScheme):
    target_class = "register.api.authentication.TokenAuthentication"
    priority = 1


def record(required: Schema, optional: Schema | None = None) -> Schema:
    return {"type": "object", "required": list(required), "properties": {**required, **(optional or {})}}


def array(items: Schema) -> Schema:
    return {"type": "array", "items": items}


def one_of(names: Any) -> Schema:
    return {"type": "string", "enum": list(names)}


def nullable(schema: Schema) -> Schema:
    return {**schema, "nullable": True}


ERROR = record({"code": STRING, "message": STRING}, {"field": STRING, "rule": STRING, "cause": STRING})
_MEANINGS = {
    400: "Malformed. `field` names what is wrong.",
    401: "No token, or a revoked one.",
    403: "Not this person's station, division or role.",
    404: "There is no such thing.",
    409: "The rules refuse it. `code` names the condition that is not met, and `rule` the paragraph.",
    503: "Not known yet, for the reason in `cause`. Send the request again, with the same `id`.",
}


def errors(*statuses: int) -> dict[int, OpenApiResponse]:
    """A route's error answers: those given, and those that any route can give."""
    return {status: OpenApiResponse(ERROR, _MEANINGS[status]) for status in sorted({*statuses, 401, 503})}


def _field(field: Field) -> Schema:
    train = {**STRING, "minLength": 1, "maxLength": 20}
    pn = {**STRING, "pattern": "^[0-9]{2}$"}
    shapes = {
        "train": train,
        "pn": pn,
        "digits": {**STRING, "pattern": "^[0-9]{1,12}$"},
        "text": {**STRING, "maxLength": field.longest},
        "choice": one_of(field.choices),
        "flag": BOOLEAN,
        "entry": {**INTEGER, "minimum": 1},
        "count": {**INTEGER, "minimum": 0},
        "time": STRING,
        "station": STRING,
        "trains": {**array(train), "maxItems": field.longest},
        "pns": {**array(pn), "maxItems": field.longest},
        "choices": {**array(one_of(field.choices)), "maxItems": field.longest},
    }
    return {**shapes[field.kind], "description": str(field.label)}


def request_of(rule: Rule) -> Schema:
    line = {"line": one_of(LINE_NAMES)}
    required = {"id": UUID, "station": STRING, "action": one_of([rule.action]), **(line if rule.on_a_line else {})}
    required |= {name: _field(FIELDS[name]) for name in rule.required}
    optional = {name: _field(FIELDS[name]) for name in (*rule.optional, *ALWAYS_ALLOWED)}
    optional |= {"at": INSTANT, "late_reason": {**STRING, "maxLength": 1000}, **(line if rule.line_optional else {})}
    return {"title": rule.action, "description": f"{rule.label} ({rule.paragraph})", **record(required, optional)}


REQUEST = {"oneOf": [request_of(rule) for rule in RULES.values()]}
ISSUED_FORM = record({"id": UUID, "type": STRING, "serial": INTEGER, "url": STRING})
ENTRY = record(
    {
        "id": UUID,
        "seq": INTEGER,
        **dict.fromkeys(("action", "station", "staff_id", "staff_name", "time", "hash"), STRING),
        **dict.fromkeys(("line", "train", "pn", "late_reason"), nullable(STRING)),
        "run": nullable(INTEGER),
        "ink": one_of(["black", "red"]),
        "bells": array(STRING),
        "fields": OBJECT,
        "facts": OBJECT,
        "forms": array(ISSUED_FORM),
        "message": nullable(record({"number": STRING, "text": STRING})),
        "corrections": array(record({"seq": INTEGER, "field": STRING, "value": STRING, "reason": STRING})),
        "at": INSTANT,
        "recorded_at": INSTANT,
        "late": BOOLEAN,
        "heard": BOOLEAN,
    }
)
_DANGER = record(
    {
        "kind": one_of(hazards.LABELS),
        "entry": nullable(INTEGER),
        **dict.fromkeys(("station", "train", "token"), nullable(STRING)),
        "text": STRING,
    }
)
_MOVEMENT = record(
    dict.fromkeys(("train", "from", "stage", "purpose"), STRING) | dict.fromkeys(("unit", "clear_to"), nullable(STRING))
)
_GATE = record({"name": STRING, "station": STRING, "km": nullable(STRING), "interlocked": BOOLEAN, "failed": BOOLEAN})
_CAUTION = record(
    {
        "entry": INTEGER,
        "station": STRING,
        **dict.fromkeys(("line", "km", "reason", "gate", "trolley"), nullable(STRING)),
        "speed": nullable(INTEGER),
        "each_train": BOOLEAN,
    }
)
_LINE = record(
    {
        "indication": one_of(INDICATIONS),
        "working": one_of(get_args(Working)),
        **dict.fromkeys(("train", "danger", "line_block", "line_block_until"), nullable(STRING)),
        "movements": array(_MOVEMENT),
        "dangers": array(_DANGER),
    }
)
SUMMARY = record(
    {
        **dict.fromkeys(("id", "division", "up_from", "up_to", "track", "instrument", "rule_book"), STRING),
        "closed": BOOLEAN,
        "km": {"type": "number"},
        "seq": INTEGER,
        "lines": {**OBJECT, "additionalProperties": _LINE},
    }
)
_END = record({"in_charge": nullable(STRING), "on_paper": BOOLEAN, "tokens": nullable(INTEGER)})
_STEP = {"action": STRING, "station": STRING, "line": nullable(STRING)}
SECTION = record(
    {
        **SUMMARY["properties"],
        "ends": {**OBJECT, "additionalProperties": _END},
        "gates": array(_GATE),
        "cautions": array(_CAUTION),
        "awaited": array(record({"entry": INTEGER, **_STEP})),
        "available": array(record({**_STEP, "given": OBJECT, "needs": array(STRING), "asks": array(STRING)})),
    }
)
ATTEMPT = record(
    {
        **dict.fromkeys(("action", "station", "staff_id", "line", "train", "code", "rule", "message"), STRING),
        "after_seq": INTEGER,
        "fields": OBJECT,
        "recorded_at": INSTANT,
    }
)
