"""The public surface: each module, with its functions and classes that have no leading underscore."""

import ast

from tests.support.catalogue import PACKAGES, ROOT

_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)


def listing():
    paths = sorted(path for package in PACKAGES for path in (ROOT / package).rglob("*.py"))
    return "".join(f"{' '.join(_of(path))}\n" for path in paths if "migrations" not in path.parts)


def _of(path):
    module = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    body = ast.parse(path.read_text(encoding="utf-8")).body
    names = [it.name for it in body if isinstance(it, _DEFINITIONS) and not it.name.startswith("_")]
    for it in body:
        if isinstance(it, ast.Assign) and getattr(it.targets[0], "id", "") == "__all__":
            names += ast.literal_eval(it.value)
    return [module, *dict.fromkeys(names)]
