"""A quantity by year and age that carries its own labels, from an R object or from cells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.errors import InputError
from engine.records import Floats, Integers
from engine.stock import MAX_SPAN
from workspace.readers import limits
from workspace.readers.r.objects import RObject

# R puts an X before a name that starts with a digit, and turns the + of a plus group into a point.
LABEL = re.compile(r"(?i)(?:x|a|age)?[ ._]?(\d{1,4})(?:\.0)? ?[+.]?")


@dataclass(frozen=True, eq=False)
class Labelled:
    """`values` has a row a year and a column an age."""

    years: Integers
    ages: Integers
    values: Floats

    def __post_init__(self) -> None:
        if self.values.shape != (len(self.years), len(self.ages)) or self.values.size == 0:
            raise InputError("a table at age does not fit its years and ages.")
        if np.ptp(self.years) >= MAX_SPAN or len(set(self.years.tolist())) < len(self.years):
            raise InputError("a table at age repeats or mistypes a year.")
        if len(self.ages) > limits.MAX_AGES or (np.diff(self.ages) != 1).any():
            raise InputError("the ages of a table are not consecutive.")

    @property
    def calendar(self) -> Integers:
        """Every year from the first to the last."""
        return np.arange(self.years.min(), self.years.max() + 1)

    def on(self, years: Integers, ages: Integers) -> Floats:
        """The values of these consecutive years and ages, with NaN for any that it lacks."""
        laid = np.full((len(years), len(ages)), np.nan)
        rows, columns = np.isin(self.years, years), np.isin(self.ages, ages)
        cells = np.ix_(self.years[rows] - years[0], self.ages[columns] - ages[0])
        laid[cells] = self.values[np.ix_(rows, columns)]
        return laid


def number_in(label: str) -> int | None:
    """The year or age in a label such as 1990, X1990, 6+ or Age 2."""
    match = LABEL.fullmatch(label.strip())
    return int(match[1]) if match else None


def numbered(labels: Sequence[str], what: str) -> Integers:
    """Labels as years or ages, which `what` names for the error."""
    numbers = [number_in(label) for label in labels]
    if not numbers or None in numbers:
        raise InputError(f"the {what} are not numbered.")
    return np.array(numbers, dtype=np.int64)


def labelled(item: RObject, years_across: bool = False) -> Labelled:
    """A matrix or data frame whose rows are years, or whose columns are if `years_across`."""
    if columns := item.items():
        values = np.array([column.vector() for _, column in columns]).T
        across, down = [name for name, _ in columns], item.slot("row.names").strings()
        if down[:1] == [""]:
            # R stores the row names 1, 2, 3 and so on as NA and their number.
            down = [str(row + 1) for row in range(len(values))]
    else:
        values, down, across = item.array(), item.labels(0), item.labels(1)
    if years_across:
        values, down, across = values.T, across, down
    return Labelled(numbered(down, "years"), numbered(across, "ages"), values)
