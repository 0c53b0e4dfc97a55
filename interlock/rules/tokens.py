"""Neale's token instrument (GR 14.12, SCR BWM A 3.2, 7.7, 8.1)."""

from typing import Any

from interlock import effects, guards, hazards
from interlock.case import Case
from interlock.citations import OWN_POLICY, after
from interlock.layout import Layout
from interlock.rule import SUSPENSION, Message, Rule, Turn, always, guard
from interlock.senders import By
from interlock.state import State
from interlock.words import _

LOW_BALANCE = 6  # S&T is warned at this many tokens


def _has_tokens(layout: Layout) -> bool:
    return layout.instrument.has_tokens


@guard(
    after("GR 14.12"),
    _("%(train)s already has a token. If it is the wrong one, take it back and say so."),
    field="recovered",
    needed=lambda case: case.move.token,
)
def no_token_out(case: Case) -> bool:
    return not case.move.token or bool(case.fields.get("recovered"))


def _missing(case: Case) -> set[str]:
    return {*case.state.lost_tokens, *(it.token for it in case.reported(hazards.TOKEN_OUT))}


def _accounted_for(case: Case) -> State:
    return hazards.lift(case.state, ("single",), lambda it: it.token == case.fields["token"])


@guard(
    after("SCR BWM A 8.1"), _("That token is recorded as lost. Check its number, or record it as found."), field="token"
)
def token_not_lost(case: Case) -> bool:
    return case.fields["token"] not in case.state.lost_tokens


@guard(after("GR 14.12"), _("%(train)s goes on its written authority, and takes no token."))
def goes_on_a_token(case: Case) -> bool:
    """The train that a trolley follows has the section's one token."""
    return case.move.purpose == "train"


@guard(OWN_POLICY, _("No token is recorded as lost."))
def some_token_lost(case: Case) -> object:
    return _missing(case)


@guard(OWN_POLICY, _("That token is not recorded as lost. Check its number."), field="token")
def token_was_lost(case: Case) -> bool:
    return case.fields["token"] in _missing(case)


def _issue(case: Case) -> State:
    taken = 0 if effects.token_out(case) else -1  # a wrong one goes back as the right one comes out
    return effects.count_tokens(case.then(case.change_move(token=case.fields["token"])), case.station, taken)


def _balance_after_issue(case: Case) -> dict[str, Any]:
    left = case.then(_issue(case)).end.tokens
    return {} if left is None else {"balance": left, "low": left <= LOW_BALANCE}


def _lose(case: Case) -> State:
    lost = tuple(sorted({*case.state.lost_tokens, case.fields["token"]}))
    return effects.suspend(case.then(_accounted_for(case)), "token_lost", (case.line.name,))._replace(lost_tokens=lost)


def _find(case: Case) -> State:
    lost = tuple(it for it in case.state.lost_tokens if it != case.fields["token"])
    return _accounted_for(case)._replace(lost_tokens=lost)


ROWS = (
    Rule(
        "issue_token",
        _("Issue token"),
        "GR 14.12",
        By.SENDING_END,
        required=("train", "token"),
        optional=("recovered",),
        guards=(
            guards.on_instrument,
            *guards.INSTRUMENT_IN_HAND,
            guards.known_train,
            guards.not_a_shunt,
            goes_on_a_token,
            guards.by_origin,
            guards.has_line_clear,
            guards.not_barred,
            guards.not_cancelling,
            guards.not_doubted,
            guards.acknowledged,
            no_token_out,
            token_not_lost,
        ),
        effect=_issue,
        facts=_balance_after_issue,
        fits=_has_tokens,
        changes=_("The train holds the token, and this instrument has one fewer."),
        routine=True,
        pressing=Turn(
            160, lambda case: case.move.purpose == "train" and not (case.move.token or case.move.token_recovered)
        ),
    ),
    Rule(
        "token_balance",
        _("Token balance"),
        "SCR BWM A 7.7",
        By.EITHER_END,
        required=("count",),
        effect=lambda case: case.change_end(tokens=case.fields["count"]),
        about="section",
        fits=_has_tokens,
        red=always,
        facts=lambda case: {"expected": case.end.tokens, "low": case.fields["count"] <= LOW_BALANCE},
        changes=_("The count of tokens at this end becomes the number given."),
    ),
    Rule(
        "token_lost",
        _("Token lost"),
        "SCR BWM A 8.1",
        By.EITHER_END,
        required=("token",),
        optional=("train", "details"),
        effect=_lose,
        about="line",
        fits=_has_tokens,
        red=always,
        awaits=always,
        withdrawable=False,
        changes=_("The token is held as lost and cannot be issued. Block working is suspended."),
        message=Message(SUSPENSION + " Token %(token)s."),
        suspends_for=lambda layout, said: "token_lost",
    ),
    Rule(
        "token_found",
        _("Token found, or written off"),
        "SCR BWM A 8.1",
        By.EITHER_END,
        required=("token",),
        optional=("details", "written_off"),
        guards=(some_token_lost, token_was_lost),
        effect=_find,
        about="section",
        fits=_has_tokens,
        red=always,
        changes=_("The token is no longer missing. Block working is not resumed by this."),
    ),
)
