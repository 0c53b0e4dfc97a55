"""Reads a role by its name here, or by a designation that can mean no other role."""

import re

from django.utils.translation import gettext as _

from register import parsers
from register.importing.choices import Ambiguous
from register.models import Division, Role, Station

_SIGNALS = r"(sig|sigg|signals?|signall?ing|s t|s and t|snt)"
_RANK = r"((dy|deputy|asst|assistant|sr|senior|jr|junior|chief|ch|rg|lr|relieving|rest giver) ?)*"
# Nothing here gives the role of administrator, and an engineer must be said to be of Signals.
_POSTS = {
    Role.STATION_MASTER: r"a? ?s ?m|s ?s|smr|(station|stn) ?(master|manager|superintendent|supdt|suptd)"
    r"|(सहायक |उप )?स्टेशन (मास्टर|अधीक्षक|प्रबंधक)",
    Role.SIGNAL_ENGINEER: rf"(s? ?s ?e|j ?e|se je|(section )?(engineer|engg))( i{{1,2}})? {_SIGNALS}"
    rf"|{_SIGNALS} (engineer|inspector)",
    Role.MAINTAINER: rf"({_SIGNALS} |electrical signal |mechanical signal )?(maintainer|technician|tech)|e ?s ?m|msm"
    rf"|(mcm|mcf) {_SIGNALS}",
    Role.CONTROLLER: r"scor|scnl|ctnl|chc|((section|train|trains) )?controller|(खंड|खण्ड) नियंत्रक",
    Role.INSPECTOR: r"t ?i|(traffic|transportation) inspector|यातायात निरीक्षक",
    Role.DRM_OFFICE: r"a?drm( office)?|(additional )?divisional railway manager",
}
_DESIGNATIONS = {role: re.compile(rf"{_RANK}(?:{posts})(?P<rest>( .*)?)") for role, posts in _POSTS.items()}
_GRADE = re.compile(r"\b(gr|grade|i{1,3}|[123]|rg|lr|ic|i c|in ?charge|hq|relieving)\b")


def _words(text: str) -> str:
    return " ".join(re.findall("[a-z0-9\u0900-\u0963]+", parsers.plain(text).lower()))


def read(text: str) -> str:
    words = _words(text)
    for name, label in Role.choices:
        if words in (_words(name), _words(str(label))):
            return name
    for role, designation in _DESIGNATIONS.items():
        if (found := designation.fullmatch(words)) and _is_grade_or_place(found["rest"], role):
            return role.value
    problem = _("is not a designation with one sure role; it must be one of: %(choices)s")
    raise Ambiguous(problem % {"choices": ", ".join(Role.values)}, dict(Role.choices))


def _is_grade_or_place(rest: str, role: Role) -> bool:
    """Any other word may be another department, as in Tech-I/TRD."""
    if role in (Role.MAINTAINER, Role.SIGNAL_ENGINEER):
        rest = re.sub(rf"\b{_SIGNALS}\b", "", rest)
    return all(
        Station.objects.filter(pk=word.upper()).exists() or Division.objects.filter(code__iexact=word).exists()
        for word in _GRADE.sub("", rest).split()
    )
