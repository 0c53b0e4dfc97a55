"""The bar at the top of every page. Each app adds its own pages when its URLs are loaded."""

from collections.abc import Collection
from typing import TYPE_CHECKING, Any, NamedTuple

from django.conf import settings
from django.http import HttpRequest
from django.urls import reverse

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


class Item(NamedTuple):
    place: int
    url_name: str
    label: "StrOrPromise"
    roles: Collection[str]
    home_of: Collection[str]

    @property
    def url(self) -> str:
        return reverse(self.url_name)


_items: dict[str, Item] = {}


def add(
    place: int, url_name: str, label: "StrOrPromise", roles: Collection[str], home_of: Collection[str] = ()
) -> None:
    """`place` orders the bar. The roles in `home_of` start at this page."""
    _items[url_name] = Item(place, url_name, label, roles, home_of)


def items_for(role: str) -> list[Item]:
    """The role's home page comes first."""
    return sorted((it for it in _items.values() if role in it.roles), key=lambda it: (role not in it.home_of, it.place))


def context(request: HttpRequest) -> dict[str, Any]:
    role = getattr(getattr(request, "user", None), "role", "")
    return {"menu": items_for(role), "demo": settings.DEMO}
