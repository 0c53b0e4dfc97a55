from typing import Any

from django import template
from django.utils.translation import gettext as _

from tsr.demo import division

register = template.Library()


@register.simple_tag
def demo_posts() -> dict[str, Any]:
    stations = sorted(division.STATIONS.items(), key=lambda it: it[0] != division.HOME)
    return {
        "password": division.PASSWORD,
        "groups": [
            [(code, _("SM %(station)s") % {"station": name}) for code, name in stations],
            [(post, role.label) for post, role in division.POSTS.items()],
        ],
    }
