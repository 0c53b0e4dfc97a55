"""The rule cards, for anybody who is signed in. They say nothing of any section."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from interlock import GROUPS, RULES, cards, station
from interlock.station import cards as station_cards
from register.help.links import OF_A_STATION
from register.web.access import page_for


@page_for()
@require_safe
def index(request: HttpRequest) -> HttpResponse:
    groups = {_(heading): [cards.card(rule, _) for rule in rules] for heading, rules in GROUPS.items()}
    groups[_("The station's log")] = list(_of_a_station().values())
    return render(request, "register/help/index.html", {"groups": groups})


@page_for()
@require_safe
def card(request: HttpRequest, action: str) -> HttpResponse:
    found = cards.card(RULES[action], _) if action in RULES else _of_a_station().get(action)
    if found is None:
        raise Http404
    named: set[str] = set()
    context = {
        "card": found,
        "of_the_section": _anchored(found.of_the_section, named),
        "of_the_entry": _anchored(found.of_the_entry, named),
        "of_the_person": _anchored(found.of_the_person, named),
    }
    return render(request, "register/help/card.html", context)


def _of_a_station() -> dict[str, cards.Card]:
    named = {OF_A_STATION + action: rule for action, rule in station.RULES.items()}
    return {name: station_cards.card(rule, _)._replace(action=name) for name, rule in named.items()}


def _anchored(conditions: list[cards.Condition], named: set[str]) -> list[tuple[cards.Condition, str]]:
    """Each with its id in the page. Two may share a code, and a refusal's link then leads to the first."""
    found = []
    for it in conditions:
        found.append((it, "" if it.code in named else it.code))
        named.add(it.code)
    return found
