"""What a stock-recruit curve must provide in order to be fitted."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from engine.records import Floats

FLAT = "Flat: the best fit has no dependence on SSB, so the curve's parameters are not estimated."
PROPORTIONAL = "On a bound: no density dependence found, so recruitment is proportional to SSB."


@dataclass(frozen=True)
class Formula:
    """A fitted curve as it should be quoted, with parameters in the stock's own units."""

    equation: str
    parameters: tuple[tuple[str, float], ...]
    # Set when the fit is flat or on a bound.
    caveat: str = ""


class Form(ABC):
    """log R = log a + shape(s, theta), where s is SSB over its mean, so that units drop out.

    Given `theta`, log a is the mean of what the shape leaves over, so only `theta` is searched.
    """

    key: str
    label: str
    equation: str
    parameters: int

    @abstractmethod
    def shape(self, s: Floats, theta: Floats) -> Floats:
        """The log of the curve without its constant. `theta` may hold a column per candidate."""

    @abstractmethod
    def solve(self, s: Floats, x: Floats) -> Floats:
        """The `theta` of least squares."""

    @abstractmethod
    def formula(self, log_a: float, theta: Floats, scale: float) -> Formula:
        """The curve in terms of S = s * `scale`."""

    def candidates(self, s: Floats) -> Floats | None:
        """A fine grid of `theta`, one a column, or None where `solve` is a cheap closed form."""
        return None

    def centred_shapes(self, s: Floats, thetas: Floats) -> Floats:
        """Each candidate's shape less its mean, a row a candidate."""
        shapes = self.shape(s, thetas[:, :, None])
        return np.asarray(shapes - shapes.mean(axis=1, keepdims=True))

    def rss(self, s: Floats, x: Floats, thetas: Floats) -> Floats:
        """The residual sum of squares of each candidate."""
        return np.asarray(((x - x.mean() - self.centred_shapes(s, thetas)) ** 2).sum(axis=1))

    def best(self, s: Floats, x: Floats, thetas: Floats) -> Floats:
        """The first candidate that fits as well as any, so list limits and bounds first."""
        rss = self.rss(s, x, thetas)
        return thetas[:, np.argmax(rss <= rss.min() * (1 + 1e-9) + 1e-20)]


def flat(log_recruitment: float) -> Formula:
    """The limit in which SSB does not matter."""
    return Formula("R = a", (("a", float(np.exp(log_recruitment))),), FLAT)
