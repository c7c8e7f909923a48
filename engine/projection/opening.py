"""The assessed stock at the start of the first projected year, which doubt is laid on."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.random import Generator

from engine.doubt.stated import stated_log_sd
from engine.forecasters.contract import Paths
from engine.forecasters.parts import normal
from engine.projection.linkage import Linkage
from engine.records import Floats
from engine.stock import Stock


@dataclass(frozen=True, eq=False)
class Opening:
    """The `drawn` youngest ages come from the recruitment method, which has its own doubt."""

    stock: Stock
    linkage: Linkage
    year: int
    numbers: Floats
    # SSB per fish at each age.
    spawning_output: Floats
    drawn: int

    @property
    def row(self) -> int:
        """The year's row in the matrices, which may be one past their end."""
        return self.year - int(self.linkage.at_age.years[0])

    @cached_property
    def shares(self) -> Floats:
        """Each age's share of the SSB that is not drawn; of the numbers, if none is mature."""
        assessed = np.where(
            np.arange(len(self.numbers)) < self.drawn, 0, np.nan_to_num(self.numbers)
        )
        for weights in (assessed * self.spawning_output, assessed):
            if weights.sum() > 0:
                return np.asarray(weights / weights.sum())
        return np.full(len(assessed), 1 / len(assessed))

    @property
    def stated_year_class_sd(self) -> Floats:
        """The assessment's log sd for the recruitment of each age's year class, or NaN."""
        listed = self.year - self.linkage.shift - np.arange(len(self.numbers))
        return stated_log_sd(self.stock, "recruitment", listed)

    def ssb_error(self, errors: Floats) -> Paths:
        """The log error of SSB on each path, from log errors by age and path."""
        return np.asarray(np.log(self.shares @ np.exp(errors)))

    def change_from(self, numbers: Floats) -> float:
        """The log of this SSB over that of other `numbers`."""
        ratio = np.divide(numbers, self.numbers, out=np.ones(len(numbers)), where=self.numbers > 0)
        return -float(np.log(self.shares @ np.nan_to_num(ratio, nan=1)))

    def spread_over_ages(self, ssb_errors: Paths, own_sd: Floats, rng: Generator) -> Floats:
        """Log errors by age: one that all ages share, plus each year class's own.

        The shared one is set so that the errors of SSB are exactly `ssb_errors`, in another order.
        """
        own = own_sd[:, None] * np.array([normal(len(ssb_errors), rng) for _ in own_sd])
        # The first age is shown as recruitment, so its median too must stay.
        own[0] -= np.median(own[0] + ssb_errors)
        from_own = self.ssb_error(own)
        ranks = np.argsort(np.argsort(ssb_errors + from_own))
        return np.asarray(own + np.sort(ssb_errors)[ranks] - from_own)
