"""Command-line flags made from the fields of a record, so that each is declared once."""

import inspect
from collections.abc import Callable, Collection
from functools import wraps
from typing import Annotated, Any, get_args

import typer
from pydantic.fields import FieldInfo

from engine.records import Record

Command = Callable[..., None]


def with_flags(
    record: type[Record], heading: str, without: Collection[str] = ()
) -> Callable[[Command], Command]:
    """Add a flag for each field. Those given reach the command in its `options` dictionary.

    A field that is itself a record is left to a `with_flags` of its own.
    """
    fields = {
        name: field
        for name, field in record.model_fields.items()
        if name not in without and not isinstance(field.default, Record)
    }

    def decorate(command: Command) -> Command:
        @wraps(command)
        def flagged(options: dict[str, Any] | None = None, **values: Any) -> None:
            given = {name: values.pop(_argument(name)) for name in fields}
            given = {name: value for name, value in given.items() if value is not None}
            command(**values, options={**(options or {}), **given})

        own = inspect.signature(command).parameters.values()
        added = [_parameter(name, field, heading) for name, field in fields.items()]
        parameters = [each for each in (*own, *added) if each.name != "options"]
        flagged.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        flagged.__annotations__ = {each.name: each.annotation for each in parameters}
        return flagged

    return decorate


def spelled_default(field: FieldInfo) -> str:
    """A field's default as it would be typed, or nothing if it has none."""
    if field.default is None or field.is_required():
        return ""
    if isinstance(field.default, tuple):
        return ",".join(map(str, field.default))
    return str(field.default)


def _argument(name: str) -> str:
    """A field may be called `options` too, as a command's dictionary is."""
    return "options_" if name == "options" else name


def _parameter(name: str, field: FieldInfo, heading: str) -> inspect.Parameter:
    # A switch takes no value. Any other is passed on as text, for the record to check.
    switch = bool in (field.annotation, *get_args(field.annotation))
    option = typer.Option(
        *([] if _argument(name) == name else [f"--{name}"]),
        help=field.description,
        rich_help_panel=heading,
        metavar=None if switch else "VALUE",
        show_default=spelled_default(field) or False,
    )
    kind: Any = bool | None if switch else str | None
    return inspect.Parameter(
        _argument(name),
        inspect.Parameter.KEYWORD_ONLY,
        default=None,
        annotation=Annotated[kind, option],
    )
