"""Changes of state that rows of several groups share."""

import re
from typing import Any

from interlock import hazards
from interlock.case import Case
from interlock.state import UNIT, Cleared, Failure, Hazard, Line, Movement, Pn, SingleLineWorking, State

_TYPE_WORDS = (
    ("material", re.compile(r"\b(material|ballast)\b", re.IGNORECASE)),
    ("trolley", re.compile(r"\b(trolle?y|lorry)\b", re.IGNORECASE)),
    ("goods", re.compile(r"\b(goods|freight)\b", re.IGNORECASE)),
)


def train_type(case: Case) -> str:
    """As chosen, or else as the description tells: the red ink must not depend on an optional choice."""
    chosen: str = case.fields.get("train_type", "")
    description = case.fields.get("description")
    if chosen or not description:
        return chosen
    return next((name for name, words in _TYPE_WORDS if words.search(description)), "")


def begin(case: Case, origin: str = "", **facts: Any) -> State:
    """Puts a new movement on the line. An axle counter reset in progress lapses."""
    kind = train_type(case)
    move = Movement(
        case.step.seq,
        case.train,
        origin or case.station,
        case.station,
        train_type=kind,
        guessed=kind == "trolley" and "train_type" not in case.fields,
        description=case.fields.get("description", ""),
        **facts,
    )
    return case.change_line(moves=(*case.line.moves, move), reset="", reset_by="")


def written(case: Case, form: str) -> dict[str, Any]:
    """A movement's facts once `form` is handed to its Loco Pilot."""
    return {"authority": form, "authority_entry": case.step.seq}


TAKEN_BACK: dict[str, Any] = {"authority": "", "authority_entry": 0}


def repeated(pn: Pn | None) -> Pn | None:
    return pn and Pn(pn.number, pn.entry, True)


def still_stands(case: Case) -> bool:
    """Whether a release may take effect: no irregularity has put its train back since it was sent."""
    return bool(case.move.run) and case.move.reported < (case.signal.entry or case.step.seq)


def release(case: Case, *, arrived: bool = False) -> State:
    """Takes the movement off the line."""
    if not still_stands(case):
        return case.state
    opening = case.line.opening
    if opening and case.move.purpose == "opening":
        opening = opening._replace(stage="arrived") if arrived else None
    elif opening and case.move.purpose == "returning":
        opening = opening._replace(stage="returned" if arrived else "arrived")
    return case.change_line(moves=tuple(case.others), opening=opening, repaired=case.line.repaired and not arrived)


def left_over(case: Case, move: Movement) -> list[Hazard]:
    """What stays out when the awaited signal strikes a movement off, unless the signal accounts for it."""
    out = {
        (hazards.PORTION, "last_portion"): move.divided,
        (hazards.TOKEN_OUT, "recovered"): move.token and move.token not in case.state.lost_tokens,
        (hazards.SHUNT_KEY_OUT, "key_restored"): move.shunt_key,
    }
    signal = case.signal
    return [
        Hazard(signal.entry, kind, move.origin, move.train, move.token if kind == hazards.TOKEN_OUT else "")
        for (kind, accounted_for), is_out in out.items()
        if is_out and not signal.term(accounted_for)
    ]


def bar(line: Line) -> Line:
    return line.barred()


def void_enquiries(line: Line) -> Line:
    """Drops what has no Line Clear yet. A relief engine or a unit needs none, so it stays."""
    kept = [move for move in line.moves if move.holds_line or move.purpose in ("relief", UNIT)]
    return line._replace(moves=tuple(m._replace(paper="") if m.paper == "enquired" else m for m in kept))


def end_test(line: Line) -> Line:
    """A test admits no train, so it can simply be dropped."""
    return line._replace(moves=tuple(move for move in line.moves if move.purpose != "test"))


def suspend(case: Case, cause: str, lines: tuple[str, ...]) -> State:
    state, seq = case.state, case.step.seq
    for name in lines:
        line = void_enquiries(state.line(name))
        state = state.with_line(line._replace(suspended=True, alarm=seq, reset="", reset_by=""))
    old = state.failure or Failure(seq, (), seq)
    causes = old.causes if cause in old.causes else (*old.causes, cause)
    return state._replace(failure=Failure(old.entry, causes, seq, means=old.means, accident_held=old.accident_held))


def shut_other_line(case: Case, begun_alone_by: str) -> State:
    state = suspend(case, "single_line_working", case.layout.instrument.lines)
    shut = state.line("down" if case.line.name == "up" else "up")
    return state.with_line(bar(shut))._replace(single_line=SingleLineWorking(case.line.name, (), begun_alone_by))


def remember(state: State, move: Movement, pn: Pn | None) -> State:
    """Counts a train among the last three to have had a Private Number."""
    if pn is None:
        return state
    earlier = [train for train in state.recent if train.run != move.run]
    return state._replace(recent=(*earlier, Cleared(move.run, move.train, move.origin, pn.number, pn.entry))[-3:])


def note_time(state: State, run: int, **times: Any) -> State:
    return state._replace(recent=tuple(it._replace(**times) if it.run == run else it for it in state.recent))


def count_tokens(case: Case, station: str, change: int) -> State:
    side = case.layout.side(station)
    end = case.state.ends[side]
    if end.tokens is None:
        return case.state
    return case.state.with_end(side, end._replace(tokens=max(0, end.tokens + change)))


def token_out(case: Case) -> bool:
    """Whether the movement's Loco Pilot has a token to give up. A lost one can never be."""
    return bool(case.move.token) and case.move.token not in case.state.lost_tokens


def read_counters(case: Case) -> State:
    readings = {name: case.fields[name] for name in ("counter", "reset_counter") if name in case.fields}
    return case.change_end(**readings) if readings else case.state


def papers_before(case: Case) -> dict[str, object]:
    """For a signal that takes back what the Loco Pilot holds."""
    move = case.move
    token = move.token if token_out(case) else ""
    return {"authority": move.authority, "issued": move.authority_entry, "token": token, "key": move.shunt_key}


def papers_out_again(case: Case) -> State:
    term, move = case.signal.term, case.move
    if not move.run:
        return case.state
    if term("token") and not move.token:
        case = case.then(count_tokens(case.then(case.change_move(token=term("token"))), move.origin, -1))
    held = {"authority": term("authority"), "authority_entry": int(term("issued"))} if term("authority") else {}
    return case.change_move(shunt_key=move.shunt_key or bool(term("key")), **held)
