"""The future of a linear Gaussian state-space model, as ARIMA and ETS both leave it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.records import Floats


@dataclass(frozen=True, eq=False)
class Outlook:
    """state[t+1] = transition state[t] + shock z, z ~ N(0, 1). The series is state[t][0].

    `state` and `covariance` describe the first year after the data.
    """

    state: Floats
    covariance: Floats
    transition: Floats
    shock: Floats

    def moments(self) -> Iterator[tuple[float, float]]:
        """The mean and variance of the series in each year to come."""
        state, covariance = self.state, self.covariance
        while True:
            yield float(state[0]), float(covariance[0, 0])
            state, covariance = self.transition @ state, self._carried(covariance)

    def paths(self, normals: Iterator[Floats]) -> Iterator[Floats]:
        """Simulate from one standard normal draw a path a year.

        Each draw is filtered as if it were data, so doubt about the state needs no extra draws.
        """
        states, covariance = self.state[:, None], self.covariance
        for z in normals:
            gain = covariance[:, :1] / np.sqrt(covariance[0, 0])
            states = states + gain * z
            yield states[0]
            states, covariance = self.transition @ states, self._carried(covariance - gain * gain.T)

    def _carried(self, covariance: Floats) -> Floats:
        return self.transition @ covariance @ self.transition.T + self.shock[:, None] * self.shock


def random_walk(last: float, sigma: float) -> Outlook:
    """x[t] = x[t-1] + N(0, sigma²), from `last`."""
    return Outlook(np.array([last]), np.array([[sigma**2]]), np.ones((1, 1)), np.array([sigma]))


def standardised(x: Floats, centre: float, scale: float) -> Floats:
    """(x - centre) / scale, rounded so that a search takes the same steps in any units."""
    return np.asarray(((x - centre) / scale).round(8))
