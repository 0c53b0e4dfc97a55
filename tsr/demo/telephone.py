"""What a simulated Station Master or gateman says on the telephone. A Private Number has no other way to be heard."""

from collections.abc import Iterator

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext as _

from interlock.rules.tickets import INDIRECT_MEANS
from register.models import Role, Section
from register.web.access import page_for, staff_of
from tsr.demo import division, gates, visitors


@page_for(Role.STATION_MASTER)
def listen(request: HttpRequest) -> HttpResponse:
    staff = staff_of(request)
    visitors.seen(staff)
    heard = [words for section in staff.sections() for end in staff.ends_of(section) for words in said_to(section, end)]
    return JsonResponse({"heard": heard})


def said_to(section: Section, station: str) -> Iterator[str]:
    state, speaker = section.state, section.layout.other(station)
    moves = [move for line in state.lines for move in line.moves]
    pns = [it.pn for it in state.awaited] + [pn for move in moves for pn in (move.pn, move.cancel_pn)]
    pns += [line.opening.pn for line in state.lines if line.opening]
    unrepeated = [pn.entry for pn in pns if pn and not pn.repeated]
    if unrepeated:
        for entry in section.entries.filter(seq__in=unrepeated, staff_id=division.simulated(speaker)):
            blanks = {"speaker": speaker, "train": entry.train or section.id, "pn": entry.pn}
            yield _("%(speaker)s: “For %(train)s, my Private Number is %(pn)s.”") % blanks
    own_gates = {gate.name for gate in section.gates if gate.station == station}
    for move in moves if own_gates else ():
        for gate, pn in gates.awaited(section, move).items():
            if gate in own_gates:
                blanks = {"gate": gate, "train": move.train, "pn": pn}
                yield _("Gate %(gate)s: “Closed for %(train)s. My Private Number is %(pn)s.”") % blanks
    enquired = any(move.paper == "enquired" and move.asker == speaker for move in moves)
    simulated = state.ends[section.layout.side(speaker)].in_charge == division.simulated(speaker)
    if enquired and simulated and state.failure and state.failure.means in INDIRECT_MEANS:
        blanks = {"speaker": speaker, "pns": ", ".join(train.pn for train in state.recent)}
        yield _("%(speaker)s: “The last Private Numbers were %(pns)s.”") % blanks
