"""What is known of an action stands on its row, so that adding one means changing no list elsewhere."""

import ast
from pathlib import Path

from failures.steps import DONE
from interlock import RULES

ROOT = Path(__file__).parents[2]
PACKAGES = ("register", "failures", "forms", "office", "tsr")
# By file, and by the constant or function that holds the list.
OWN_LISTS = {
    "failures/receivers.py _WRITERS": "The keys are kinds of news, which waiting jobs have stored.",
    "forms/snapshots.py _PARTS_OF_A_RUN": "It names the parts of a form's stored content.",
    "office/exception_kinds.py KINDS": "The keys are the report's own kinds, and three are named after actions.",
    "office/exception_kinds.py WORDINGS": "The keys are the report's own wordings, likewise.",
    "office/report/single_entries.py of_entry": "Each case is the report's own test of one action's fields.",
    "register/console/panels.py urls": "These are the panel's three fixed buttons.",
    "tsr/demo/neighbour.py STEPS": "It is the script of the simulated Station Masters.",
}


def members(node):
    if isinstance(node, ast.Match):
        return [it.value for case in node.cases for it in ast.walk(case.pattern) if isinstance(it, ast.MatchValue)]
    if isinstance(node, ast.Dict):
        return [*node.keys, *node.values]
    return node.elts if isinstance(node, ast.Tuple | ast.List | ast.Set) else []


def lists_in(node, holder=""):
    """Each collection or `match` that names two actions or more, with the constant or function that holds it."""
    if isinstance(node, ast.FunctionDef):
        holder = node.name
    elif isinstance(node, ast.Assign | ast.AnnAssign) and not holder:
        holder = ast.unparse(node.targets[0] if isinstance(node, ast.Assign) else node.target)
    actions = {it.value for it in members(node) if isinstance(it, ast.Constant)} & set(RULES)
    if len(actions) > 1:
        yield holder, actions
    for child in ast.iter_child_nodes(node):
        yield from lists_in(child, holder)


def test_no_package_keeps_a_list_of_actions():
    found = {
        f"{path.relative_to(ROOT)} {holder}"
        for package in PACKAGES
        for path in (ROOT / package).rglob("*.py")
        if "migrations" not in path.parts
        for holder, actions in lists_in(ast.parse(path.read_text(encoding="utf-8")))
        # A failure record has steps of its own, and some share a name with an action.
        if not (package == "failures" and actions <= set(DONE))
    }
    assert found - set(OWN_LISTS) == set(), "Put it on the rows in interlock/rules, and ask them"
    assert set(OWN_LISTS) - found == set(), "It is gone, so take it out of OWN_LISTS"


def test_each_shape_of_list_is_found():
    source = """
A = ("enquire", "give_pn")
B = {"cancel": 1, "consent": 2}
ONE = ["enquire", "whistle"]
def c(action):
    return action in {"note", "gap"}
def d(action):
    match action:
        case "suspend" | "resume": pass
"""
    assert [holder for holder, _ in lists_in(ast.parse(source))] == ["A", "B", "c", "d"]
