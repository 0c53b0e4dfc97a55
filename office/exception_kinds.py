"""The kinds of exception, gravest first, with the test for each and the words that a flag is read in."""

from collections.abc import Mapping
from datetime import date, datetime
from typing import TYPE_CHECKING, Any, NamedTuple

from django.utils.text import format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from office import failure_facts
from register import clock
from register.clock_steps import notices
from register.sections.running_times import GOODS_GRACE, PASSENGER_GRACE

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

# No rule book sets these three.
FASTEST_KMH = 160
LINE_CLEAR_MINUTES = 20
UNANSWERED_MINUTES = 10

# Raised when kinds are added, so that an earlier report does not say "Nil" of what nobody looked for.
CHECKLIST = 2


class Kind(NamedTuple):
    label: "StrOrPromise"
    test: "StrOrPromise"
    grave: bool = False
    checklist: int = 1  # the first that had it


KINDS = {
    "danger": Kind(_("Danger signals"), _("Bell code 6, or 6-1 to 6-5, was sent."), grave=True),
    "irregularity": Kind(_("Irregularities"), _("A train was where it had no authority to be."), grave=True),
    "out_of_order": Kind(
        _("Trains out of order"), _("A train left a station that it had not reached."), grave=True, checklist=2
    ),
    "verify_clear": Kind(_("Section vouched clear"), _("A train was struck off with no arrival entry."), grave=True),
    "abnormal_working": Kind(
        _("Abnormal working"),
        _("Total interruption, single line working, or a relief engine."),
        grave=True,
        checklist=2,
    ),
    "burst_block": Kind(_("Burst blocks"), _("A line block was not lifted by its end."), grave=True, checklist=2),
    "overdue": Kind(
        _("Overdue trains"),
        format_lazy(
            _("In the section over {passenger} minutes (passenger) or {goods} (others) beyond its running time."),
            passenger=PASSENGER_GRACE,
            goods=GOODS_GRACE,
        ),
        grave=True,
    ),
    "unanswered": Kind(
        _("Unanswered signals"),
        format_lazy(_("A signal was not acknowledged within {minutes} minutes."), minutes=UNANSWERED_MINUTES),
        checklist=2,
    ),
    "failure": Kind(_("Failures"), _("Every failure that was recorded on the day."), checklist=2),
    "too_fast": Kind(
        _("Impossible running times"),
        format_lazy(_("The times recorded need more than {speed} km/h."), speed=FASTEST_KMH),
    ),
    "early_line_clear": Kind(
        _("Line Clear long before its train"),
        format_lazy(_("Line Clear stood unused for more than {minutes} minutes."), minutes=LINE_CLEAR_MINUTES),
    ),
    "open_failure": Kind(_("Open failures"), _("Not closed by the end of the day.")),
    "no_handover": Kind(_("Charge taken without handover"), _("The previous Station Master had not handed over.")),
    "busy_handover": Kind(_("Handover with a train in section"), _("A train held Line Clear or was in the section.")),
    "gap": Kind(_("Gap entries"), _("The register was taken up from the paper book without the steps between.")),
    "on_paper": Kind(_("Ends put on paper"), _("One end was marked as keeping a paper book.")),
    "clock_step": Kind(_("Clock steps"), _("The server's clock was set forward or back by 30 seconds or more.")),
    "wrong_pn": Kind(_("Wrong Private Numbers"), _("The number repeated was not the number given.")),
    "refused": Kind(_("Refused attempts"), _("The rules refused a step, for any other reason.")),
    "not_given": Kind(_("Particulars not given"), _("An entry lacks something that the rule books want in it.")),
    "correction": Kind(_("Corrections"), _("A value in an earlier entry was struck through.")),
    "late": Kind(_("Late entries"), _("Copied from the paper book after the event.")),
}

# A stored flag names one of these, so a name and its blanks must stay.
WORDINGS = {
    "danger": _("Bell code %(bell)s, %(label)s: %(details)s"),
    "irregularity": _("%(label)s. %(details)s"),
    "left_unwarned": _("Left %(station)s before its Loco Pilot was warned of a caution, or a gate was closed for it."),
    "wrong_end": _("Was to clear the block to %(planned)s, and came out at %(station)s: %(reason)s"),
    "verify_clear": _("Vouched as not in the section: %(reason)s"),
    "overdue": _("Entered at %(entered)s and was due out by %(due)s. Out at %(out)s, after %(minutes)s min."),
    "not_out": _("Entered at %(entered)s and was due out by %(due)s. No arrival was recorded by midnight."),
    "too_fast": _("%(km)s km in %(minutes)s min %(seconds)s s, from %(entered)s to %(out)s."),
    "early_line_clear": _("Line Clear was given at %(given)s. The train entered %(minutes)s min later."),
    "line_clear_dropped": _("Line Clear was given at %(given)s and stood %(minutes)s min. No train entered on it."),
    "line_clear_standing": _("Line Clear was given at %(given)s and still stood at midnight, %(minutes)s min later."),
    "open_failure": _("Failure %(number)s, open since %(since)s: %(label)s. %(details)s"),
    "failure": _("Failure %(number)s, from %(since)s: %(label)s. %(details)s"),
    "failure_closed": _("Failure %(number)s, from %(since)s, closed after %(duration)s: %(label)s. %(details)s"),
    "failure_in_error": _("Failure %(number)s was reported in error: %(label)s. %(details)s"),
    "out_of_order": _("Left %(station)s, where its arrival had not been recorded."),
    "abnormal_working": _("%(label)s. %(reason)s"),
    "burst_block": _("Due to end at %(due)s, and lifted %(minutes)s min late, at %(ended)s: %(reason)s"),
    "burst_block_extended": _("Due to end at %(due)s, and extended %(minutes)s min late, at %(ended)s: %(reason)s"),
    "burst_block_standing": _("Due to end at %(due)s, and not lifted: %(reason)s"),
    "unanswered": _("%(label)s, sent at %(since)s: %(station)s answered after %(minutes)s min, at %(ended)s."),
    "unanswered_dropped": _(
        "%(label)s, sent at %(since)s: it lapsed after %(minutes)s min, unanswered by %(station)s."
    ),
    "unanswered_standing": _("%(label)s, sent at %(since)s: %(station)s has not answered."),
    "no_handover": _("Took charge from %(relieved)s, who had not handed over: %(reason)s"),
    "busy_handover": _("Handed over with %(trains)s on the line: %(reason)s"),
    "gap": _("Taken up at %(label)s. Paper book pages: %(pages)s. %(reason)s"),
    "on_paper": _("%(end)s was put on paper: %(reason)s"),
    "clock_step": notices.WORDING,
    "clock_was_ahead": notices.AHEAD_WORDING,
    "wrong_pn": _("%(label)s: the Private Number was repeated wrongly."),
    "wrong_last_pns": _("%(label)s: the last trains' Private Numbers were given wrongly."),
    "refused": _("%(label)s: %(message)s (%(rule)s)"),
    "lifted_for": _(
        "A danger that %(end)s sent from its own terminal was lifted on its behalf, under its Private Number."
    ),
    "not_given": _("%(label)s, without: %(fields)s."),
    "correction": _("Entry %(entry)s, %(label)s, now reads “%(value)s”: %(reason)s"),
    "late": _("One entry, timed %(first)s: %(reason)s"),
    "late_batch": _("%(count)s entries up to No. %(last_seq)s, timed %(first)s to %(last)s: %(reason)s"),
}


def in_words(wording: str, blanks: Mapping[str, Any]) -> str:
    """A flag's text. Only the blank `label` is translated, because the others hold what a person typed."""
    label = gettext(blanks["label"]) if blanks.get("label") else ""
    duration = failure_facts.in_words(blanks["minutes_out"]) if "minutes_out" in blanks else ""
    return (str(WORDINGS[wording]) % {**blanks, "label": label, "duration": duration}).strip()


def whole_minutes(seconds: float) -> int:
    """Any part of a minute counts as a whole one."""
    return -int(-seconds // 60)


def time_on(day: date, moment: datetime) -> str:
    """A time as it is written under `day`: with its date if that is another."""
    minute = clock.whole_minute(moment)
    return f"{minute:%H:%M}" if minute.date() == day else f"{minute:%d-%m-%Y %H:%M}"
