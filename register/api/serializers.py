"""What the API's serializers are built from. Each gives both an answer and that answer's OpenAPI schema."""

from functools import cache
from typing import Any, TypeVar

from django.db.models import Model
from drf_spectacular.utils import inline_serializer
from rest_framework import serializers

Row = TypeVar("Row", bound=Model)


class ReadOnlySerializer(serializers.ModelSerializer[Row]):
    def get_extra_kwargs(self) -> dict[str, Any]:
        """The schema then promises every field, even one that the model allows to be blank."""
        return {name: {"read_only": True} for name in self.Meta.fields}


class TextOrNull(serializers.CharField):
    """A column that is blank where the API says null."""

    def __init__(self, **options: Any) -> None:
        super().__init__(allow_null=True, **options)

    def to_representation(self, value: str) -> Any:
        return value or None


class NumberOrNull(serializers.IntegerField):
    """A column that is 0 where the API says null."""

    def __init__(self, **options: Any) -> None:
        super().__init__(allow_null=True, **options)

    def to_representation(self, value: int) -> Any:
        return value or None


@cache  # two routes that list the same thing must share one component
def paged(serializer: type[serializers.Serializer[Any]]) -> serializers.Serializer[Any]:
    """The schema of a list of `serializer`."""
    fields = {"results": serializer(many=True), "next": serializers.URLField(allow_null=True)}
    return inline_serializer(f"{serializer.__name__.removesuffix('Serializer')}Page", fields)
