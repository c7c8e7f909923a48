"""An R value, as both of R's file formats are parsed into."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from engine.errors import InputError
from engine.records import Floats
from workspace.readers.tables.cells import Cell
from workspace.readers.tables.table import Table

NA_INTEGER = -(2**31)


@dataclass(eq=False, slots=True)
class RObject:
    """`value` is an array, a list of strings, a list of objects, or None for anything else.

    The slots of an S4 object are its attributes. A missing string is empty.
    """

    value: Any = None
    attributes: dict[str, "RObject"] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return self.value is not None or bool(self.attributes)

    def __getitem__(self, name: str) -> "RObject":
        """The element of a list with this name, or NULL."""
        return next((item for key, item in self.items() if key == name), RObject())

    def slot(self, name: str) -> "RObject":
        return self.attributes.get(name) or RObject()

    def items(self) -> list[tuple[str, "RObject"]]:
        """The elements of a list with their names, which may be empty."""
        if not self._holds(RObject):
            return []
        names = self.slot("names").strings()
        return list(zip(names + [""] * len(self.value), self.value, strict=False))

    def strings(self) -> list[str]:
        if isinstance(self.value, np.ndarray):
            return ["" if math.isnan(each) else f"{each:.15g}" for each in self.vector().tolist()]
        return self.value if self._holds(str) else []

    def text(self) -> str:
        return " ".join(self.strings()[:1])

    def vector(self) -> Floats:
        """The numbers in R's own order, with NaN for NA. Anything else has none."""
        if not isinstance(self.value, np.ndarray):
            return np.empty(0)
        with np.errstate(invalid="ignore"):
            numbers = self.value.astype(np.float64)
        missing = self.value == NA_INTEGER if self.value.dtype.kind == "i" else np.isnan(numbers)
        numbers[missing] = np.nan
        return numbers

    def scalar(self) -> float:
        return float(next(iter(self.vector()), np.nan))

    def array(self) -> Floats:
        """The numbers in the shape of the `dim` attribute."""
        numbers, shape = self.vector(), self.slot("dim").vector().tolist()
        if not shape:
            return numbers
        if len(shape) > 8 or not all(n >= 0 for n in shape) or math.prod(shape) != numbers.size:
            raise InputError("an array does not fit its dimensions. Is the file damaged?")
        return numbers.reshape([int(size) for size in shape], order="F")

    def labels(self, axis: int) -> list[str]:
        """The names along one dimension."""
        dimensions = self.slot("dimnames").items()
        return dimensions[axis][1].strings() if axis < len(dimensions) else []

    def named_numbers(self) -> dict[str, float]:
        """A named vector, or FLR's FLPar, with its names in lower case."""
        names = self.slot("names").strings() or self.labels(0)
        return dict(zip(map(str.casefold, names), self.vector().tolist(), strict=False))

    def table(self, place: str) -> Table | None:
        """A data frame, a list of equally long columns, or a matrix or `ts` with column names."""
        if headings := self.labels(1) if len(self.slot("dim").vector()) == 2 else []:
            cells, names = self.cells(), self.labels(0)
            height = len(cells) // len(headings)
            columns = [cells[n * height : (n + 1) * height] for n in range(len(headings))]
        else:
            items = [(key, item) for key, item in self.items() if not item.items()]
            headings, columns = [key for key, _ in items], [item.cells() for _, item in items]
            names = self.slot("row.names").strings()
        if len(columns) < 2 or len({len(column) for column in columns}) != 1:
            return None
        start, _, frequency = [*self.slot("tsp").vector().tolist(), 0, 0, 0][:3]
        if frequency == 1 and 0 < start < 10_000:
            # A matrix of annual time series keeps only its first and last year.
            names = [str(int(start) + row) for row in range(len(columns[0]))]
        if len(names) == len(columns[0]) and all(name.isdecimal() for name in names):
            # Years are often the row names.
            headings, columns = ["", *headings], [list(names), *columns]
        return Table(place, headings, columns, range(1, len(columns[0]) + 1), decimal=".")

    def cells(self) -> list[Cell]:
        """A vector as the cells of a column, with a factor's labels in place of its codes."""
        if levels := self.slot("levels").strings():
            codes = self.vector().tolist()
            return [levels[int(code) - 1] if 1 <= code <= len(levels) else "" for code in codes]
        if isinstance(self.value, np.ndarray):
            numbers = self.vector()
            cells, known = np.full(len(numbers), "", dtype=object), ~np.isnan(numbers)
            cells[known] = numbers[known]
            return list(cells.tolist())
        return list(self.strings())

    def _holds(self, kind: type) -> bool:
        return isinstance(self.value, list) and bool(self.value) and isinstance(self.value[0], kind)
