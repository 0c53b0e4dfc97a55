"""Failures and messages as the API gives them, and the schemas of the requests that `failures.steps` describes."""

from copy import copy
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from failures import steps
from failures.gear import GEAR
from failures.messages import delivery_status
from failures.models import Delivery, Event, Failure, Message
from interlock.fields import Field
from register.api.schema import (
    INSTANT,
    INTEGER,
    ISSUED_FORM,
    OBJECT,
    STRING,
    UUID,
    Schema,
    array,
    nullable,
    one_of,
    record,
)
from register.api.serializers import ReadOnlySerializer
from register.api.shapes import form_url
from register.models import Staff

# An event is given as its hashed body has it, so it needs no serializer to convert anything.
_AS_STORED = {
    **{"id": UUID, "seq": INTEGER, "fields": OBJECT, "at": INSTANT, "recorded_at": INSTANT},
    **dict.fromkeys(("action", "station", "staff_id", "staff_name"), STRING),
}
EVENT = record(
    {**_AS_STORED, "failure": INTEGER, "entry": nullable(INTEGER), "forms": array(ISSUED_FORM), "hash": STRING}
)


def event(it: Event) -> dict[str, Any]:
    return {
        **{name: it.data[name] for name in _AS_STORED},
        "failure": it.failure_id,
        "entry": it.data.get("entry", {}).get("seq"),
        "forms": [{**form, "url": form_url(form["id"])} for form in it.data.get("forms", ())],
        "hash": it.hash,
    }


class DeliverySerializer(ReadOnlySerializer[Delivery]):
    staff_id = serializers.CharField(source="staff.staff_id")

    class Meta:
        model = Delivery
        fields = ("staff_id", "post", "error", "channel", "status", "tries", "sent_at", "read_at")


class MessageSerializer(ReadOnlySerializer[Any]):
    form_url = serializers.SerializerMethodField()

    class Meta:
        model = Message
        fields = ("id", "kind", "subject", "text", "created_at", "station", "section", "failure", "form_url")

    def get_form_url(self, message: Message) -> str | None:
        return form_url(message.form_id) if message.form_id else None


class SentMessageSerializer(MessageSerializer):
    deliveries = DeliverySerializer(many=True)
    telephone = serializers.SerializerMethodField()

    class Meta:
        model = Message
        fields = (*MessageSerializer.Meta.fields, "deliveries", "telephone")

    def get_telephone(self, message: Message) -> list[str]:
        return [post.value for post in delivery_status.unreached(message)]


class ReceivedMessageSerializer(MessageSerializer):
    """A message, and when the caller read it."""

    read_at = serializers.DateTimeField(allow_null=True)

    class Meta:
        model = Message
        fields = (*MessageSerializer.Meta.fields, "read_at")

    def to_representation(self, delivery: Any) -> dict[str, Any]:
        message = copy(delivery.message)
        message.read_at = delivery.read_at  # the answer's one value that belongs to the delivery
        return super().to_representation(message)


class DetainedSerializer(serializers.Serializer[Any]):
    train = serializers.CharField()
    minutes = serializers.IntegerField()


class FailureSerializer(ReadOnlySerializer[Failure]):
    status = serializers.ChoiceField(["open", "closed"])
    gear = serializers.ChoiceField(list(GEAR))
    number = serializers.CharField()
    disconnection = serializers.CharField()
    stations = serializers.ListField(child=serializers.CharField())
    causes = serializers.ListField(child=serializers.CharField())
    minutes_out_of_use = serializers.IntegerField()
    detained = DetainedSerializer(many=True)
    available = serializers.SerializerMethodField()

    class Meta:
        model = Failure
        fields = (
            *("id", "seq", "status", "stage", "gear", "number", "gear_name", "cause", "nature", "details"),
            *("cause_found", "action_taken", "failure_class", "reported_by", "acknowledged_by", "attended_by"),
            *("rectified_by", "closed_by", "disconnection", "stations", "causes", "gear_fault", "late"),
            *("failed_at", "reported_at", "acknowledged_at", "attended_at", "rectified_at", "closed_at"),
            *("escalated_at", "detained", "station", "section", "available", "planned", "minutes_out_of_use"),
        )

    def get_available(self, failure: Failure) -> list[str]:
        return steps.available(self.context["staff"], failure)


class FailureDetailSerializer(FailureSerializer):
    events = serializers.SerializerMethodField()
    messages = serializers.SerializerMethodField()

    class Meta:
        model = Failure
        fields = (*FailureSerializer.Meta.fields, "events", "messages")

    @extend_schema_field(array(EVENT))
    def get_events(self, failure: Failure) -> list[dict[str, Any]]:
        return [event(it) for it in failure.events.order_by("seq")]

    @extend_schema_field(SentMessageSerializer(many=True))
    def get_messages(self, failure: Failure) -> Any:
        return SentMessageSerializer(delivery_status.with_deliveries(failure.messages.order_by("pk")), many=True).data


def failure(it: Failure, staff: Staff) -> dict[str, Any]:
    return FailureSerializer(it, context={"staff": staff}).data


def detail(it: Failure, staff: Staff) -> dict[str, Any]:
    return FailureDetailSerializer(it, context={"staff": staff}).data


def received(delivery: Delivery) -> dict[str, Any]:
    return ReceivedMessageSerializer(delivery).data


def _field(field: Field) -> Schema:
    kinds = {
        "choice": one_of(field.choices),
        "count": {**INTEGER, "minimum": 0},
        "text": {**STRING, "maxLength": field.longest},
    }
    return {**kinds.get(field.kind, STRING), "description": str(field.label)}


def _request(step: steps.Step, required: Schema, optional: Schema) -> Schema:
    return record(
        {"id": UUID, **required, **{name: _field(step.fields[name]) for name in step.required}},
        {**optional, **{name: _field(step.fields[name]) for name in step.optional}},
    )


REPORT = _request(steps.REPORT, {"station": STRING}, {"section": STRING})
PLAN = _request(steps.PLAN, {"station": STRING}, {"section": STRING})
STEP = {
    "oneOf": [
        {"title": action, **_request(step, {"action": one_of([action])}, {"station": STRING})}
        for action, step in steps.STEPS.items()
    ]
}
