"""A fresh id for each form on a page, so that sending one twice records it once."""

from uuid import uuid4

from django import template

register = template.Library()


@register.simple_tag
def request_id() -> str:
    return str(uuid4())
