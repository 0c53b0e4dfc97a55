"""Failures and messages as the API gives them, each beside its OpenAPI shape."""

from datetime import datetime
from typing import Any

from failures import steps
from failures.gear import GEAR
from failures.messages import delivery_status
from failures.models import Delivery, Event, Failure, Message, Stage
from register.api.schema import BOOLEAN, INSTANT, INTEGER, OBJECT, STRING, UUID, Schema, array, nullable, one_of, record
from register.api.shapes import form_url
from register.clock import IST
from register.models import Staff

_TEXTS = ("number", "gear_name", "cause", "nature", "details", "cause_found", "action_taken", "failure_class")
_NAMES = ("reported_by", "acknowledged_by", "attended_by", "rectified_by", "closed_by", "disconnection")
_TIMES = ("acknowledged_at", "attended_at", "rectified_at", "closed_at", "escalated_at")
_FORM = record({"id": UUID, "type": STRING, "serial": INTEGER, "url": STRING})
_COLUMNS = {
    **dict.fromkeys(("id", "seq"), INTEGER),
    "status": one_of(["open", "closed"]),
    "stage": one_of(Stage.values),
    "gear": one_of(GEAR),
    **dict.fromkeys((*_TEXTS, *_NAMES), STRING),
    **dict.fromkeys(("stations", "causes"), array(STRING)),
    **dict.fromkeys(("gear_fault", "late"), BOOLEAN),
    **dict.fromkeys(("failed_at", "reported_at"), INSTANT),
    **dict.fromkeys(_TIMES, nullable(INSTANT)),
    "detained": array(record({"train": STRING, "minutes": INTEGER})),
}
FAILURE = record({**_COLUMNS, "station": STRING, "section": nullable(STRING), "available": array(STRING)})
_SAID = {
    **{"id": UUID, "seq": INTEGER, "fields": OBJECT, "at": INSTANT, "recorded_at": INSTANT},
    **dict.fromkeys(("action", "station", "staff_id", "staff_name"), STRING),
}
EVENT = record({**_SAID, "failure": INTEGER, "entry": nullable(INTEGER), "forms": array(_FORM), "hash": STRING})
_DELIVERY = record(
    {
        **dict.fromkeys(("staff_id", "post", "error"), STRING),
        "channel": one_of(Delivery.Channel.values),
        "status": one_of(Delivery.Status.values),
        "tries": INTEGER,
        **dict.fromkeys(("sent_at", "read_at"), nullable(INSTANT)),
    }
)
_MESSAGE = {
    "id": INTEGER,
    "kind": one_of(Message.Kind.values),
    **dict.fromkeys(("subject", "text", "station"), STRING),
    **dict.fromkeys(("section", "form_url"), nullable(STRING)),
    "failure": nullable(INTEGER),
    "created_at": INSTANT,
}
RECEIVED = record({**_MESSAGE, "read_at": nullable(INSTANT)})
_SENT = record({**_MESSAGE, "deliveries": array(_DELIVERY), "telephone": array(STRING)})
DETAIL = record({**FAILURE["properties"], "events": array(EVENT), "messages": array(_SENT)})


def _plain(value: Any) -> Any:
    return value.astimezone(IST).isoformat() if isinstance(value, datetime) else value


def failure(it: Failure, staff: Staff) -> dict[str, Any]:
    return {
        **{name: _plain(getattr(it, name)) for name in _COLUMNS},
        "station": it.station_id,
        "section": it.section_id,
        "available": steps.available(staff, it),
    }


def detail(it: Failure, staff: Staff) -> dict[str, Any]:
    return {
        **failure(it, staff),
        "events": [event(one) for one in it.events.order_by("seq")],
        "messages": [_sent(one) for one in delivery_status.with_deliveries(it.messages.order_by("pk"))],
    }


def event(it: Event) -> dict[str, Any]:
    return {
        **{name: it.data[name] for name in _SAID},
        "failure": it.failure_id,
        "entry": it.data.get("entry", {}).get("seq"),
        "forms": [{**form, "url": form_url(form["id"])} for form in it.data.get("forms", ())],
        "hash": it.hash,
    }


def _message(it: Message) -> dict[str, Any]:
    return {
        **{name: _plain(getattr(it, name)) for name in ("id", "kind", "subject", "text", "created_at")},
        **{name: getattr(it, f"{name}_id") for name in ("station", "section", "failure")},
        "form_url": form_url(it.form_id) if it.form_id else None,
    }


def received(delivery: Delivery) -> dict[str, Any]:
    return {**_message(delivery.message), "read_at": _plain(delivery.read_at)}


def _sent(it: Message) -> dict[str, Any]:
    names = [name for name in _DELIVERY["properties"] if name != "staff_id"]
    deliveries = [
        {"staff_id": one.staff.staff_id, **{name: _plain(getattr(one, name)) for name in names}}
        for one in it.deliveries.all()
    ]
    return {**_message(it), "deliveries": deliveries, "telephone": delivery_status.unreached(it)}


def _field(name: str) -> Schema:
    field = steps.FIELDS[name]
    kinds = {
        "choice": one_of(field.choices),
        "count": {**INTEGER, "minimum": 0},
        "text": {**STRING, "maxLength": field.longest},
    }
    return {**kinds.get(field.kind, STRING), "description": str(field.label)}


def _request(step: steps.Step, required: Schema, optional: Schema) -> Schema:
    return record(
        {"id": UUID, **required, **{name: _field(name) for name in step.required}},
        {**optional, **{name: _field(name) for name in step.optional}},
    )


REPORT = _request(steps.REPORT, {"station": STRING}, {"section": STRING})
STEP = {
    "oneOf": [
        {"title": action, **_request(step, {"action": one_of([action])}, {"station": STRING})}
        for action, step in steps.STEPS.items()
    ]
}
