"""A rule's source in the reader's language. The names of the books are the same in every language."""

from django import template
from django.utils.translation import gettext as _

from interlock.citations import OWN_POLICY, after

register = template.Library()


@register.filter
def cited(source: str) -> str:
    if source == OWN_POLICY:
        return _("Own policy")
    paragraph = source.removeprefix(after(""))
    return source if paragraph == source else _("Own policy, after %(paragraph)s") % {"paragraph": paragraph}
