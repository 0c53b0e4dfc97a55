"""Neale's token instrument (GR 14.12, SCR BWM A 3.2, 7.7, 8.1)."""

from typing import Any

from interlock import effects, guards
from interlock.case import Case
from interlock.layout import Layout
from interlock.rule import Rule, always, guard
from interlock.state import State
from interlock.words import _

LOW_BALANCE = 6  # S&T is warned at this many tokens


def _has_tokens(layout: Layout) -> bool:
    return layout.instrument.has_tokens


@guard("GR 14.12", _("%(train)s already has its token. To change it, cancel the Line Clear."))
def no_token_out(case: Case) -> bool:
    return not case.move.token


@guard("SCR BWM A 8.1", _("That token is recorded as lost. Check its number, or record it as found."), field="token")
def token_not_lost(case: Case) -> bool:
    return case.fields["token"] not in case.state.lost_tokens


@guard("SCR BWM A 8.1", _("No token is recorded as lost."))
def some_token_lost(case: Case) -> object:
    return case.state.lost_tokens


@guard("SCR BWM A 8.1", _("That token is not recorded as lost. Check its number."), field="token")
def token_was_lost(case: Case) -> bool:
    return case.fields["token"] in case.state.lost_tokens


def _issue(case: Case) -> State:
    return effects.count_tokens(case.then(case.change_move(token=case.fields["token"])), case.station, -1)


def _balance_after_issue(case: Case) -> dict[str, Any]:
    left = case.then(_issue(case)).end.tokens
    return {} if left is None else {"balance": left, "low": left <= LOW_BALANCE}


def _lose(case: Case) -> State:
    lost = tuple(sorted({*case.state.lost_tokens, case.fields["token"]}))
    return effects.suspend(case, "token_lost", (case.line.name,))._replace(lost_tokens=lost)


def _find(case: Case) -> State:
    return case.state._replace(lost_tokens=tuple(it for it in case.state.lost_tokens if it != case.fields["token"]))


ROWS = (
    Rule(
        "issue_token",
        _("Issue token"),
        "GR 14.12",
        "S",
        required=("train", "token"),
        guards=(
            guards.on_instrument,
            guards.known_train,
            guards.not_a_shunt,
            guards.by_origin,
            guards.has_line_clear,
            guards.not_barred,
            guards.not_cancelling,
            guards.acknowledged,
            no_token_out,
            token_not_lost,
        ),
        effect=_issue,
        facts=_balance_after_issue,
        fits=_has_tokens,
    ),
    Rule(
        "token_balance",
        _("Token balance"),
        "SCR BWM A 7.7",
        "either",
        required=("count",),
        effect=lambda case: case.change_end(tokens=case.fields["count"]),
        about="section",
        fits=_has_tokens,
        red=always,
        facts=lambda case: {"expected": case.end.tokens, "low": case.fields["count"] <= LOW_BALANCE},
    ),
    Rule(
        "token_lost",
        _("Token lost"),
        "SCR BWM A 8.1",
        "either",
        required=("token",),
        optional=("train", "details"),
        effect=_lose,
        about="line",
        fits=_has_tokens,
        red=always,
        awaits=always,
        withdrawable=False,
    ),
    Rule(
        "token_found",
        _("Token found"),
        "SCR BWM A 8.1",
        "either",
        required=("token",),
        optional=("details",),
        guards=(some_token_lost, token_was_lost),
        effect=_find,
        about="section",
        fits=_has_tokens,
        red=always,
    ),
)
