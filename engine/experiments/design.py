"""What the design of every experiment has."""

from typing import Any, get_origin

from pydantic import Field, ValidationInfo, field_validator

from engine.errors import InputError
from engine.records import Record

# As a field's `json_schema_extra`: a factor that has levels by default, yet may be given none.
MAY_BE_EMPTY: dict[str, Any] = {"may_be_empty": True}


class Design(Record):
    """The settings that settle every number of an experiment.

    A field that is a tuple holds the levels of a factor. It takes a list, one value, or text with
    commas, so that flags and controls need no parsing of their own. A repeated level counts once.
    """

    model_config = Record.model_config | {"allow_inf_nan": False}

    seed: int = Field(
        default=1, title="Seed", description="The same seed gives the same result.", ge=0, lt=2**53
    )

    @field_validator("*", mode="before")
    @classmethod
    def _listed(cls, value: Any, info: ValidationInfo) -> Any:
        if get_origin(cls.model_fields[str(info.field_name)].annotation) is not tuple:
            return value
        if isinstance(value, str):
            levels = (level.strip().replace("−", "-") for level in value.split(","))
            return [level for level in levels if level]
        return [value] if isinstance(value, int | float) else value

    @field_validator("*")
    @classmethod
    def _distinct(cls, value: Any, info: ValidationInfo) -> Any:
        if not isinstance(value, tuple):
            return value
        field = cls.model_fields[str(info.field_name)]
        if not value and field.default != () and field.json_schema_extra != MAY_BE_EMPTY:
            raise InputError(f"{field.title or info.field_name}: give at least one value.")
        return tuple(dict.fromkeys(value))


def require_size(size: int, limit: int, what: str) -> None:
    """Refuse a design that needs more than `limit` of `what`, such as "simulated series"."""
    if size > limit:
        raise InputError(
            f"This design needs {size:,} {what}, and the limit is {limit:,}. "
            "Use fewer replicates or fewer levels."
        )
