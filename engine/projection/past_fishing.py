"""The catches are known, so a path with fewer fish than assessed was also fished harder.

With Pope's approximation and the same catch, a cohort that is r' times as large next year was
r = 1 + (r' - 1) exp(-F) times as large this year, and its F was F + log(r / r').
Arrays have a row an age and a column a path.
"""

from collections.abc import Iterator

import numpy as np

from engine.at_age import AtAge
from engine.records import Floats

# A bootstrap may leave a cohort empty, which no finite F explains.
LEAST_RATIO = 1e-3


def traced_back(ratio: Floats, at_age: AtAge, start: int) -> Iterator[tuple[int, Floats, Floats]]:
    """From the `ratio` to the numbers of row `start`: each earlier row, its ratio and its F."""
    ratio = np.maximum(ratio, LEAST_RATIO)
    for row in reversed(range(start)):
        f = np.nan_to_num(at_age.f[row])[:, None]
        later = np.vstack([ratio[1:], ratio[-1:]])
        ratio = 1 + (later - 1) * np.exp(-f)
        yield row, ratio, f + np.log(ratio / later)


def carried_forward(errors: Floats, at_age: AtAge, row: int, start: int) -> Floats:
    """Log errors of the numbers in `row`, as they stand in `start`. A known catch enlarges them."""
    for each in range(row, start):
        f, numbers = np.nan_to_num(at_age.f[each]), np.nan_to_num(at_age.numbers[each])
        grown = errors * np.exp(f)[:, None]
        # The new recruits, which the errors do not cover, take those of the year class before.
        errors = np.vstack([errors[:1], grown[:-1]])
        if at_age.plus_group and (left := numbers[-2:] * np.exp(-f[-2:])).sum() > 0:
            errors[-1] = left @ grown[-2:] / left.sum()
    return errors
