"""Written authority to pass a defective signal (GR 3.69, 3.70)."""

from interlock.citations import OWN_POLICY, after
from interlock.station.fields import APPROACH_SIGNALS
from interlock.station.rule import Case, Rule, always, guard
from interlock.station.yard import Paper, Yard
from interlock.words import _

AT_THE_SIGNAL, IN_ADVANCE = "T/369(3b)", "T/369(1)"


def _on_approach(case: Case) -> bool:
    return case.fields["signal"] in APPROACH_SIGNALS


@guard(
    "SR 3.70.1",
    _("The Last Stop Signal is passed on a Paper Line Clear Ticket. Record its failure in the section."),
    "signal",
)
def not_last_stop_signal(case: Case) -> bool:
    return bool(case.fields["signal"] != "last_stop")


@guard("SR 3.68.5", _("See the points set, clamped and padlocked yourself first, and say so."), "points_secured")
def points_secured(case: Case) -> bool:
    return bool(case.fields["points_secured"])


@guard("GR 3.38(1), 3.69(3)", _("No running line is nominated for %(train)s. Nominate one first."))
def line_ready(case: Case) -> bool:
    return not (_on_approach(case) and case.step.has_lines) or bool(case.line.nomination)


@guard(
    "GR 3.69", _("A T/369(1) is only for an approach signal. For a Starter, that station issues a T/369(3b)."), "signal"
)
def approach_signal(case: Case) -> bool:
    return _on_approach(case)


@guard(
    after("GR 3.69(3)(a)"),
    _("%(ahead)s has not nominated that line, clear, for %(train)s. Ask it on which line it will receive the train."),
    "reception_line",
)
def line_ready_ahead(case: Case) -> bool:
    if case.step.ahead is None:
        return True
    line = case.step.ahead.line(case.fields["reception_line"])
    return line.expected == case.train and not line.is_obstructed


@guard(OWN_POLICY, _("That entry has no form in a Loco Pilot's hands. Check the entry number."), "entry")
def form_out(case: Case) -> bool:
    return any(it.entry == case.fields["entry"] for it in case.yard.papers)


@guard(after("GR 5.07"), _("Take the form back from the Loco Pilot first, and say so."), "recovered")
def form_recovered(case: Case) -> bool:
    return bool(case.fields["recovered"])


def _issue(case: Case, form: str, admits: bool) -> Yard:
    return case.yard._replace(papers=(*case.yard.papers, Paper(case.step.seq, form, case.train, admits)))


def _cancel(case: Case) -> Yard:
    """A nomination to an obstructed line stands only on its T/509."""
    yard = case.yard
    for paper in (it for it in case.yard.papers if it.entry == case.fields["entry"]):
        line = yard.kept_for(paper.train)
        if line and paper.form not in (AT_THE_SIGNAL, IN_ADVANCE):
            yard = yard.void(line.name)
    return yard._replace(papers=tuple(it for it in yard.papers if it.entry != case.fields["entry"]))


ROWS = (
    Rule(
        "pass_defective_signal",
        _("Authority to pass a defective signal"),
        "GR 3.69(3), 3.70",
        required=("train", "signal", "loco_pilot", "points_secured"),
        optional=("signal_number", "book_serial"),
        guards=(not_last_stop_signal, line_ready, points_secured),
        effect=lambda case: _issue(case, AT_THE_SIGNAL, _on_approach(case)),
        changes=_("The Loco Pilot holds an authority to pass that one signal. It admits no train to a block section."),
        form=AT_THE_SIGNAL,
        red=always,
    ),
    Rule(
        "warn_of_defective_signal",
        _("Advance authority for a defective signal ahead"),
        "GR 3.69, SR 3.69.1, 3.69.2",
        required=("train", "for_station", "signal", "reception_line", "loco_pilot"),
        optional=("signal_number", "book_serial"),
        guards=(approach_signal, line_ready_ahead),
        effect=lambda case: _issue(case, IN_ADVANCE, False),
        changes=_("The Loco Pilot holds an authority to pass that signal at the next station, on a hand signal."),
        form=IN_ADVANCE,
        red=always,
    ),
    Rule(
        "cancel_form",
        _("Cancel a form"),
        after("GR 5.07"),
        required=("entry", "recovered"),
        optional=("reason",),
        guards=(form_out, form_recovered),
        effect=_cancel,
        changes=_("The form is cancelled. A nomination that stood on a T/509 is void."),
        red=always,
    ),
)
