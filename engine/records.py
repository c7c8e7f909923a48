"""The base of every stored record: frozen, validated, and written to JSON without loss."""

from typing import Annotated, Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pydantic import BaseModel, ConfigDict, PlainSerializer, PlainValidator, ValidationError

from engine.errors import InputError

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]


def _frozen_floats(values: ArrayLike) -> Floats:
    array = np.array(values, dtype=np.float64)
    if np.isinf(array).any():
        raise ValueError("Input should be finite")
    array.flags.writeable = False
    return array


def _frozen_integers(values: ArrayLike) -> Integers:
    numbers = _frozen_floats(values)
    if (numbers != np.round(numbers)).any():
        raise ValueError("Input should be whole numbers")
    array = numbers.astype(np.int64)
    array.flags.writeable = False
    return array


def _listed(array: NDArray[Any]) -> Any:
    return array.tolist()


# Read-only arrays. NaN marks a gap, and is null in JSON.
FloatField = Annotated[Floats, PlainValidator(_frozen_floats), PlainSerializer(_listed)]
IntegerField = Annotated[Integers, PlainValidator(_frozen_integers), PlainSerializer(_listed)]


class Record(BaseModel):
    """An immutable record that raises `InputError`, naming the field, when a value is wrong."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    def __init__(self, /, **values: Any) -> None:
        try:
            super().__init__(**values)
        except ValidationError as error:
            raise InputError(self._explain(error)) from None

    @classmethod
    def _explain(cls, error: ValidationError) -> str:
        first = error.errors()[0]
        name = str(first["loc"][0]) if first["loc"] else cls.__name__
        field = cls.model_fields.get(name)
        title = field.title if field and field.title else name
        reason = first["msg"].removeprefix("Value error, ").removeprefix("Input ")
        given = first["input"]
        shown = f", not {given!r}" if isinstance(given, str | int | float) else ""
        return f"{title}: {reason[0].lower()}{reason[1:]}{shown}."

    def replace(self, **changes: Any) -> Self:
        """Return a copy with some fields changed, validated afresh."""
        return type(self)(**{**dict(self), **changes})

    def __eq__(self, other: object) -> bool:
        # Arrays and NaN defeat the field-by-field comparison.
        return isinstance(other, type(self)) and self.model_dump_json() == other.model_dump_json()

    def __hash__(self) -> int:
        return hash(self.model_dump_json())
