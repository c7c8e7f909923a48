"""Show `help`, Jupyter and `inspect` the keywords that an editor reads from `Unpack`."""

import ast
import inspect
import textwrap
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, TypeVar, get_args, get_origin

F = TypeVar("F", bound=Callable[..., Any])


@dataclass(frozen=True)
class Default:
    """The value of a keyword that is left out, which a `TypedDict` has no other way to state."""

    value: object


def spelled_out(function: F) -> F:
    """Put each keyword of `**options: Unpack[...]` in the signature and in the docstring.

    The docstring ends with its Parameters section. Calls are not touched, so the function still
    tells what was given from what was left out, and refuses an unknown keyword itself.
    """
    signature = inspect.signature(function)
    *own, options = signature.parameters.values()
    (group,) = get_args(options.annotation)
    shared = [_parameter(name, kind) for name, kind in group.__annotations__.items()]
    function.__signature__ = signature.replace(parameters=own + shared)  # type: ignore[attr-defined]
    function.__annotations__ = {each.name: each.annotation for each in own + shared}
    function.__annotations__["return"] = signature.return_annotation
    function.__doc__ = "\n".join([inspect.getdoc(function) or "", *_entries()[group.__name__]])
    return function


def _parameter(name: str, kind: Any) -> inspect.Parameter:
    kind, default = get_args(kind) if get_origin(kind) is Annotated else (kind, Default(None))
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=default.value, annotation=kind
    )


@cache
def _entries() -> dict[str, list[str]]:
    """Each group's lines for a Parameters section. Python keeps no docstring of an attribute."""
    entries: dict[str, list[str]] = {"TypedDict": []}
    source = Path(__file__).with_name("keywords.py").read_text("utf-8")
    for group in ast.parse(source).body:
        if not isinstance(group, ast.ClassDef):
            continue
        lines = [line for base in group.bases for line in entries[ast.unparse(base)]]
        for pair in pairwise(group.body):
            match pair:
                case ast.AnnAssign(target=ast.Name(name)), ast.Expr(ast.Constant(str(text))):
                    entry = f"{name}: {' '.join(text.split())}"
                    lines += textwrap.wrap(
                        entry, 92, initial_indent=" " * 4, subsequent_indent=" " * 8
                    )
        entries[group.name] = lines
    return entries
