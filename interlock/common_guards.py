"""Guards that the engine puts on every row: who may write, when, and the rules for Private Numbers."""

from interlock.case import Case
from interlock.citations import OWN_POLICY, after
from interlock.rule import Guard, Rule, guard, never, own_line, pn_if_asked
from interlock.state import Pn
from interlock.words import _

WRONG_PN = "wrong_pn"
PN_ATTEMPTS = 3


@guard(after("GR 14.12"), _("You are not in charge of this instrument at %(station)s. Take charge first."))
def in_charge(case: Case) -> bool:
    step = case.step
    if step.role != "station_master":
        return True
    keeper = case.other if step.heard else step.station
    return case.state.ends[case.layout.side(keeper)].in_charge == step.staff


@guard(OWN_POLICY, _("%(station)s is marked as kept on paper, so %(other)s records its signals. Bring it back first."))
def not_kept_on_paper(case: Case) -> bool:
    return case.step.heard or case.step.role != "station_master" or not case.end.on_paper


@guard(OWN_POLICY, _("%(station)s keeps its own entries here. Only an end kept on paper is recorded as heard."))
def heard_from_paper(case: Case) -> bool:
    return not case.step.heard or case.end.on_paper


@guard(OWN_POLICY, _("Charge at %(station)s is recorded in its own paper book, not here."))
def own_duty(case: Case) -> bool:
    return not case.step.heard


def who_may(rule: Rule) -> list[Guard]:
    def fitted(case: Case) -> bool:
        return rule.fits is None or rule.fits(case.layout)

    def right_role(case: Case) -> bool:
        return case.step.role in rule.roles

    found = [guard(OWN_POLICY, _("Your post does not make this entry."))(right_role), heard_from_paper]
    if rule.fits:
        found.append(guard(OWN_POLICY, _("This section's instrument has no such step."))(fitted))
    if "station_master" not in rule.roles:
        return found
    if rule.changes_charge:
        found.append(own_duty)
    elif not rule.any_station_master:
        found.append(not_kept_on_paper)
    return found if rule.any_station_master else [*found, in_charge]


def _in_time_order(rule: Rule) -> Guard:
    def in_time_order(case: Case) -> bool:
        if not case.step.late:
            return True
        earlier = [case.state.line(name).last_at for name in rule.lines(case)]
        if rule.changes_charge:
            earlier.append(case.end.charge_at)
        return case.step.at >= max(earlier, default=0)

    message = _("A late entry cannot go before the last entry on its line. Check the time, or make a gap entry.")
    return guard(OWN_POLICY, message, field="at")(in_time_order)


def _giving(rule: Rule) -> list[Guard]:
    def heard_pn_due(case: Case) -> object:
        return case.step.heard and rule.gives_pn(case)

    def pn_differs_from_last(case: Case) -> bool:
        return not (case.step.pn and rule.gives_pn(case)) or case.step.pn != case.end.last_pn

    if rule.gives_pn is pn_if_asked:  # no slip over a number may hold up a danger signal
        return []
    heard = _("Type the Private Number that %(station)s gave you.")
    same = _("That is the same as the last Private Number from %(station)s. Cancel it on the sheet and use the next.")
    return [
        Guard(
            "needs_pn",
            after("SCR BWM C 3.13(b)"),
            heard,
            lambda it: it.step.pn or not heard_pn_due(it),
            "pn",
            heard_pn_due,
        ),
        guard("SCR BWM C 3.13(c)", same, field="pn")(pn_differs_from_last),
    ]


def due_pn(rule: Rule, case: Case) -> Pn | None:
    return rule.repeats_pn(case) if rule.repeats_pn else None


def _repeating(rule: Rule) -> list[Guard]:
    def pn_not_spent(case: Case) -> bool:
        pn = due_pn(rule, case)
        return pn is None or pn.repeated or pn.entry not in case.step.spent_pns

    def pn_matches(case: Case) -> bool:
        pn = due_pn(rule, case)
        return pn is None or not case.step.pn or case.step.pn == pn.number

    spent = _("That Private Number was misheard three times. %(other)s must give a fresh one.")
    if rule.about == "signal":
        spent = _(
            "That Private Number was misheard three times. Send Signal Given In Error, and begin that step again."
        )
    wrong = _("That is not the Private Number that was given. Ask %(other)s to speak it again, digit by digit.")
    # Where the repeat is optional, leaving it out must stay possible, or three slips would be a dead end.
    optional = "pn" not in rule.required and not any(it.field == "pn" for it in rule.guards)
    unspent = guard(OWN_POLICY, spent, field="pn" if optional else "")(pn_not_spent)
    if optional:
        unspent = unspent.only_if(lambda case: case.step.pn, _("This applies only if a Private Number is typed."))
    return [unspent, Guard(WRONG_PN, "SCR BWM C 3.13(b)", wrong, pn_matches, "pn")]


def guards_of(rule: Rule) -> tuple[Guard, ...]:
    """All that stands between a step and the log, in the order that refusals are given."""
    takes_pn = "pn" in (*rule.required, *rule.optional)
    ordered = rule.on_a_line or rule.lines is not own_line or rule.changes_charge
    return (
        *who_may(rule),
        *rule.guards,
        *([_in_time_order(rule)] if ordered else ()),
        *(_giving(rule) if takes_pn and rule.gives_pn is not never else ()),
        *(_repeating(rule) if rule.repeats_pn else ()),
    )
