"""Level crossing gates: the exchange of Private Numbers with a gateman, and a gate that fails (SR Appendix II)."""

from collections.abc import Mapping
from typing import Any

from interlock import guards
from interlock.case import Case, Step
from interlock.citations import OWN_POLICY
from interlock.rule import Message, Rule, Turn, always, every_line, guard, needs
from interlock.rules import cautions
from interlock.senders import By
from interlock.state import ASKED, CLEARED, ENTERED, Caution, Exchange, Gate, Movement, State
from interlock.words import _

_BEFORE_LINE_CLEAR = "SR App II, Annex III to V"
_FAILURE = "SR App II, Annex I to V, 3"


def known_at(state: State, who: Step) -> list[str]:
    """A station's gates. One that has failed stays among them, even if an import has since taken it away."""
    names = [it.name for it in who.gates if it.station == who.station]
    return list(dict.fromkeys(names + [it.gate for it in state.cautions if it.gate and it.station == who.station]))


def _name(case: Case) -> str:
    return str(case.fields["gate"]).upper()


def _named(case: Case) -> Gate | None:
    return next((it for it in case.step.gates if it.name == _name(case)), None)


def has_failed(state: State, gate: str) -> bool:
    return any(it.gate == gate for it in state.cautions)


def exchange(move: Movement, gate: str) -> Exchange:
    return next((it for it in move.exchanges if it.gate == gate), Exchange(gate))


def _with(move: Movement, new: Exchange) -> Movement:
    return move._replace(exchanges=tuple(sorted([*(it for it in move.exchanges if it.gate != new.gate), new])))


def proves_closure(case: Case, gate: Gate) -> bool:
    """Whether its gateman gives a Private Number. No signal protects a gate against a move on the wrong line."""
    wrong_line = case.layout.is_double and case.move.origin != case.layout.sender(case.line.name)
    return not gate.interlocked or (wrong_line and not case.move.is_shunt)


def still_open(case: Case) -> list[Gate]:
    """The gates, of either station, that are yet to be proved closed for this movement. A failed gate holds nothing."""
    return [
        gate
        for gate in case.step.gates
        if proves_closure(case, gate) and not exchange(case.move, gate.name).closed
        if not has_failed(case.state, gate.name)
    ]


def to_stop_at(case: Case, comes_back: bool = False) -> dict[str, list[str]]:
    """For an authority that rests on no Line Clear: the gates that its form must warn of.

    An exchange serves one passage, and no signal faces a move that comes back, so such a move is warned of them all.
    """
    move, layout = case.move, case.layout
    unsignalled = comes_back or (layout.is_double and case.station != layout.sender(case.line.name))
    gates = [
        f"{it.name} (km {it.km})" if it.km else it.name
        for it in case.step.gates
        if (unsignalled or not it.interlocked) and (comes_back or not exchange(move, it.name).closed)
    ]
    return {"open_gates": gates} if gates else {}


def _own_open(case: Case) -> list[Gate]:
    return [it for it in still_open(case) if it.station == case.station]


@guard(
    _BEFORE_LINE_CLEAR,
    _("Gate %(gate)s is not closed for %(train)s. Advise the gateman, and record his Private Number first."),
    code="gates_closed",
    blanks=lambda case: {"gate": _own_open(case)[0].name},
)
def _gates_closed(case: Case) -> bool:
    return not (case.step.gates and _own_open(case))


gates_closed = _gates_closed.unless(
    lambda case: case.step.heard, _("A station that is kept on paper records its own gates in its own book.")
)


def _failed_alongside(case: Case) -> list[tuple[str, str]]:
    failed = (pair for it in case.step.stations if it.station == case.station for pair in it.failed_gates)
    own = [it.name for it in case.step.gates if not has_failed(case.state, it.name)]
    return [] if case.step.late else [(section, gate) for section, gate in failed if gate in own]


@guard(
    _FAILURE,
    _("Gate %(gate)s is recorded as failed in %(sections)s, and it crosses this line too. Record that here first."),
    blanks=lambda case: dict(zip(("sections", "gate"), _failed_alongside(case)[0], strict=True)),
)
def gate_failure_recorded(case: Case) -> bool:
    return not (case.step.gates and _failed_alongside(case))


BEFORE_GIVING = (gate_failure_recorded, gates_closed)


def _owed(case: Case) -> list[Gate]:
    return [it for it in still_open(case) if exchange(case.move, it.name).owed] if case.move.exchanges else []


EXCHANGES_STAND = cautions.unless_it_had_left(
    "gate_exchange_stands",
    "SR App II, Annex VII 4",
    _("Gate %(gate)s must be closed afresh for %(train)s. %(receiver)s must get the gateman's Private Number first."),
    _owed,
    blanks=lambda case: {"gate": _owed(case)[0].name, "receiver": _owed(case)[0].station},
)


@guard(OWN_POLICY, _("%(station)s has the telephone of no gate %(gate)s in this section. Check the gate's number."))
def own_gate(case: Case) -> bool:
    return _name(case) in known_at(case.state, case.step)


@guard(_FAILURE, _("Gate %(gate)s has failed, so trains pass it under a caution order. Record its fit memo first."))
def gate_in_order(case: Case) -> bool:
    return not has_failed(case.state, _name(case))


@guard(OWN_POLICY, _("Gate %(gate)s is not recorded as failed, so there is nothing to restore."))
def gate_has_failed(case: Case) -> bool:
    return has_failed(case.state, _name(case))


def _failures(case: Case) -> list[Caution]:
    return [it for it in case.state.cautions if it.gate == _name(case)]


def _meant(case: Case) -> list[Caution]:
    return [it for it in _failures(case) if case.fields.get("entry") in (None, it.entry)]


@needs("entry", _FAILURE, _("Gate %(gate)s has several failures standing. Give the entry of the one that is over."))
def _several_stand(case: Case) -> bool:
    return len(_failures(case)) > 1


@guard(OWN_POLICY, _("That entry is no standing failure of gate %(gate)s. Check the entry number."), field="entry")
def failure_named(case: Case) -> object:
    return _meant(case)


def _under_pn(case: Case) -> bool:
    # A replay has no list of gates. There the entry's own number shows that one was given.
    gate = _named(case)
    return gate is None or proves_closure(case, gate)


@guard(
    _BEFORE_LINE_CLEAR, _("No Private Number is awaited from gate %(gate)s for %(train)s. Advise the gateman first.")
)
def gateman_advised(case: Case) -> bool:
    it = exchange(case.move, _name(case))
    return bool(it.advice) and not it.closed


def _advise(case: Case) -> State:
    """The gate may have been opened since an earlier exchange, so advising it again begins a new one."""
    old = exchange(case.move, _name(case))
    new = Exchange(old.gate, case.step.seq, owed=old.owed or old.closed)
    move = cautions.may_be_unwarned(case.move) if old.closed else case.move
    return case.change_move(exchanges=_with(move, new).exchanges, unwarned=move.unwarned)


def to_be_closed_afresh(move: Movement) -> Movement:
    """For a movement that was called off and is on again. The gateman may have been told, and have opened the gate."""
    if not move.exchanges:
        return move
    exchanges = tuple(Exchange(it.gate, owed=it.owed or it.closed) for it in move.exchanges)
    return cautions.may_be_unwarned(move)._replace(exchanges=exchanges)


def _closed(case: Case) -> State:
    new = exchange(case.move, _name(case))._replace(closed=True, owed=False)
    return case.change_move(exchanges=_with(case.move, new).exchanges)


def _fail(case: Case) -> State:
    case = case.then(case.change_moves(every_line(case), lambda move: _with(move, Exchange(_name(case)))))
    return cautions.add(case, reason=case.fields["details"], each_train=True, gate=_name(case))


def _restored(case: Case) -> State:
    """A train that got past the gate's check while it had failed must now have it closed like any other."""
    gate = case.signal.term("gate").upper()

    def owing(move: Movement) -> Movement:
        if move.stage not in (ASKED, CLEARED, ENTERED):  # an entry into the section may yet be withdrawn
            return move
        return _with(cautions.may_be_unwarned(move), Exchange(gate, owed=True))

    state = cautions.lift(case.state, lambda it: str(it.entry) == case.signal.term("lifts"))
    return state if state == case.state else case.then(state).change_moves(every_line(case), owing)


def _advice_due(case: Case) -> bool:
    return not exchange(case.move, _name(case)).advice


def _holds_up_line_clear(case: Case) -> bool:
    return _advice_due(case) and _under_pn(case) and case.move.stage != ENTERED


_EXCHANGE: Mapping[str, Any] = {
    "by": By.GATES_STATION,
    "about": "gate_and_movement",
    "in_gate_register": True,
    "own_book_only": True,
}
_OF_THE_GATE: Mapping[str, Any] = {
    "paragraph": _FAILURE,
    "by": By.GATES_STATION,
    "about": "gate",
    "lines": every_line,
    "red": always,
    "awaits": always,
    "in_gate_register": True,
}

ROWS = (
    Rule(
        "advise_gate",
        _("Advise the gateman"),
        "SR App II, Annex I to V",
        required=("gate", "train"),
        optional=("pn",),
        guards=(own_gate, guards.known_train, gate_in_order),
        effect=_advise,
        gives_pn=_under_pn,
        changes=_("The gateman knows of this train. A gate that is not interlocked now owes its Private Number."),
        pressing=Turn(56, _holds_up_line_clear),
        ready=Turn(6, _advice_due),
        **_EXCHANGE,
    ),
    Rule(
        "gate_closed",
        _("Gate closed"),
        _BEFORE_LINE_CLEAR,
        required=("gate", "train", "pn"),
        guards=(own_gate, gateman_advised),
        effect=_closed,
        makes_public=lambda case: exchange(case.move, _name(case)).advice,
        changes=_("The gate is proved closed for this one movement."),
        pressing=Turn(55, _under_pn),
        **_EXCHANGE,
    ),
    Rule(
        "gate_failed",
        _("Gate failed"),
        required=("gate", "details"),
        guards=(own_gate,),
        effect=_fail,
        withdrawable=False,
        changes=_(
            "At once, every train from either end needs a caution order. The gate no longer holds up Line Clear."
        ),
        in_caution_register="begins",
        message=Message("Gate %(gate)s between %(ends)s has failed at %(time)s. Give every train a caution order."),
        **_OF_THE_GATE,
    ),
    Rule(
        "gate_restored",
        _("Gate put right"),
        required=("gate", "certified_by"),
        optional=("entry",),
        guards=(
            own_gate,
            gate_has_failed,
            guards.not_interrupted,
            guards.waits_for("acknowledged", on=every_line),
            _several_stand,
            failure_named,
        ),
        settle=_restored,
        terms=("gate", "lifts"),
        facts=lambda case: {"lifts": _meant(case)[0].entry},
        changes=_(
            "Once acknowledged, that one failure is over. With none left, a train that has yet to leave needs the "
            "gate closed."
        ),
        in_caution_register="ends",
        message=Message("Gate %(gate)s between %(ends)s is put right at %(time)s. Certified by %(certified_by)s."),
        **_OF_THE_GATE,
    ),
)
