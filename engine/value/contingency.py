"""The 2×2 table of an event's forecasts, its Peirce score, and its value to a user."""

from dataclasses import astuple, dataclass

import numpy as np

from engine.records import Floats, Mask

POSTERIOR_DRAWS = 4000


@dataclass(frozen=True)
class Contingency:
    """How often an event was forecast and happened (TP), and so on: FP, FN and TN."""

    hits: int
    false_alarms: int
    misses: int
    correct_negatives: int

    @classmethod
    def of(cls, happened: Mask, forecast: Mask) -> "Contingency":
        """Count the four outcomes."""
        cells = (forecast & happened, forecast & ~happened, ~forecast & happened)
        counts = [int(cell.sum()) for cell in cells]
        return cls(*counts, len(happened) - sum(counts))  # type: ignore[call-arg]

    @property
    def n(self) -> int:
        """The number of forecasts."""
        return sum(astuple(self))

    @property
    def events(self) -> int:
        """How often the event happened."""
        return self.hits + self.misses

    @property
    def warnings(self) -> int:
        """How often it was forecast."""
        return self.hits + self.false_alarms

    @property
    def testable(self) -> bool:
        """Whether the event both happened and failed to. Skill and value need that."""
        return 0 < self.events < self.n

    @property
    def informative(self) -> bool:
        """Whether the forecasts varied too. If not, a posterior's optimism is its prior's alone."""
        return self.testable and 0 < self.warnings < self.n

    def peirce(self) -> tuple[float, float, float]:
        """TP/(TP+FN) - FP/(FP+TN), with the 95% interval of Newcombe (1998, method 10)."""
        from statsmodels.stats.proportion import confint_proportions_2indep

        if not self.testable:
            return np.nan, np.nan, np.nan
        others = self.n - self.events
        low, high = confint_proportions_2indep(
            self.hits, self.events, self.false_alarms, others, method="newcomb"
        )
        return self.hits / self.events - self.false_alarms / others, low, high

    def value(self, ratios: Floats) -> Floats:
        """The value that the forecasts had, at each ratio of cost to loss."""
        if not self.testable:
            return np.full(len(ratios), np.nan)
        return np.asarray(relative_value(np.array([astuple(self)]) / self.n, ratios)[0])

    def posterior_value(self, ratios: Floats, seed: int = 1) -> Floats:
        """Draws (rows) of the long-run value: the table is Dirichlet, from a uniform prior."""
        shares = np.random.default_rng(seed).dirichlet(np.add(astuple(self), 1), POSTERIOR_DRAWS)
        return relative_value(shares, ratios)


def relative_value(shares: Floats, ratios: Floats) -> Floats:
    """(reference - forecast) / (reference - perfect), in expenses (Richardson 2000).

    `shares` has a row of TP, FP, FN and TN for each table, and the result a column for each ratio
    of cost to loss. The reference is the cheaper of always and never protecting.
    """
    hits, false_alarms, misses, _ = shares.T[:, :, None]
    base_rate = hits + misses
    reference = np.minimum(ratios, base_rate)
    following = ratios * (hits + false_alarms) + misses
    return np.asarray((reference - following) / (reference - ratios * base_rate))
