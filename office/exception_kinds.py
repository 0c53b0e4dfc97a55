"""The kinds of exception, gravest first, with the test for each and the words that a flag is read in."""

from collections.abc import Mapping
from datetime import date, datetime
from typing import TYPE_CHECKING, Any, NamedTuple

from django.utils.text import format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from register import clock
from register.clock_steps import notices
from register.sections.running_times import GOODS_GRACE, PASSENGER_GRACE

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

# No rule book sets these two.
FASTEST_KMH = 160
LINE_CLEAR_MINUTES = 20


class Kind(NamedTuple):
    label: "StrOrPromise"
    test: "StrOrPromise"
    grave: bool = False


KINDS = {
    "danger": Kind(_("Danger signals"), _("Bell code 6, or 6-1 to 6-5, was sent."), grave=True),
    "irregularity": Kind(_("Irregularities"), _("A train was where it had no authority to be."), grave=True),
    "verify_clear": Kind(_("Section vouched clear"), _("A train was struck off with no arrival entry."), grave=True),
    "overdue": Kind(
        _("Overdue trains"),
        format_lazy(
            _("In the section over {passenger} minutes (passenger) or {goods} (others) beyond its running time."),
            passenger=PASSENGER_GRACE,
            goods=GOODS_GRACE,
        ),
        grave=True,
    ),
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
    "verify_clear": _("Vouched as not in the section: %(reason)s"),
    "overdue": _("Entered at %(entered)s and was due out by %(due)s. Out at %(out)s, after %(minutes)s min."),
    "not_out": _("Entered at %(entered)s and was due out by %(due)s. No arrival was recorded by midnight."),
    "too_fast": _("%(km)s km in %(minutes)s min %(seconds)s s, from %(entered)s to %(out)s."),
    "early_line_clear": _("Line Clear was given at %(given)s. The train entered %(minutes)s min later."),
    "line_clear_dropped": _("Line Clear was given at %(given)s and stood %(minutes)s min. No train entered on it."),
    "line_clear_standing": _("Line Clear was given at %(given)s and still stood at midnight, %(minutes)s min later."),
    "open_failure": _("Failure %(number)s, open since %(since)s: %(label)s. %(details)s"),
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
    return (str(WORDINGS[wording]) % {**blanks, "label": label}).strip()


def time_on(day: date, moment: datetime) -> str:
    """A time as it is written under `day`: with its date if that is another."""
    minute = clock.whole_minute(moment)
    return f"{minute:%H:%M}" if minute.date() == day else f"{minute:%d-%m-%Y %H:%M}"
