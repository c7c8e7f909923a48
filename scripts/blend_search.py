"""Fit some numbers of the blend's prior by Gauss-Newton steps on the score of its forecasts."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from engine.forecasters.blend.prior import Prior
from engine.records import Floats

# The pull of every number towards its first guess, which settles those that the data cannot.
RIDGE = 2e-4
# CRPS heeds mostly the variable stocks. A little log score keeps the quiet ones calibrated too.
LOG_SCORE_WEIGHT = 0.05
TOLERANCE = 1e-5
MAX_STEPS = 30
_NUDGE = 1e-5


def score(observed: Floats, forecasts: Floats) -> tuple[Floats, Floats, Floats]:
    """Each forecast's loss, with its slope and expected curvature in the centre and the log sd.

    A logistic distribution with the same sd stands in for the simulated one: its tails are about
    as heavy, and its CRPS has a closed form (Jordan, Krüger and Lerch 2019).
    """
    scale = np.exp(forecasts[1]) * np.sqrt(3) / np.pi
    z = (observed - forecasts[0]) / scale
    surprise, pull = z + 2 * np.logaddexp(0, -z), np.tanh(z / 2)
    crps, weight = scale * (surprise - 1), LOG_SCORE_WEIGHT
    loss = crps + weight * (surprise + np.log(scale))
    slope = [-pull * (1 + weight / scale), crps + weight - (scale + weight) * z * pull]
    curvature = [(1 + weight / scale) / (3 * scale), 0.43 * scale + 1.43 * weight]
    return loss, np.array(slope), np.array(curvature)


@dataclass(frozen=True, eq=False)
class Search:
    """The numbers to fit with their first guesses, and the forecasts by which to judge them."""

    guesses: Mapping[str, float]
    forecasts: Callable[[Prior], Floats]
    outcomes: pd.DataFrame

    def without(self, species: str) -> "Search":
        """The same search, in which that species' forecasts count for nothing."""
        weight = self.outcomes["weight"].where(self.outcomes["species"] != species, 0)
        return replace(self, outcomes=self.outcomes.assign(weight=weight))

    def slopes(self, prior: Prior) -> Floats:
        """How every forecast's centre and log sd move with each number."""
        base, nudges = self.forecasts(prior), _NUDGE * np.eye(len(self.guesses))
        changes = [self.forecasts(self.moved(prior, nudge)) - base for nudge in nudges]
        return np.reshape(changes, (len(nudges), -1)) / _NUDGE

    def best(self, prior: Prior) -> Prior:
        """Descend from `prior`."""
        forecasts = self.forecasts(prior)
        for _ in range(MAX_STEPS):
            step = self._step(prior, forecasts, self.slopes(prior))
            before = self._loss(prior, forecasts)
            for length in (1, 1 / 2, 1 / 4, 1 / 16):
                tried = self.moved(prior, length * step)
                tried_forecasts = self.forecasts(tried)
                if (gain := before - self._loss(tried, tried_forecasts)) > 0:
                    prior, forecasts = tried, tried_forecasts
                    break
            if not gain > TOLERANCE:
                return prior
        raise ArithmeticError(f"The prior had not settled after {MAX_STEPS} steps.")

    def steps_without_each_species(self, best: Prior) -> Iterator[tuple[str, Floats]]:
        """The way from the `best` for all to that for the others: so short that one step does."""
        forecasts, slopes = self.forecasts(best), self.slopes(best)
        for species in self.outcomes["species"].unique():
            yield species, self.without(species)._step(best, forecasts, slopes)

    def _step(self, prior: Prior, forecasts: Floats, slopes: Floats) -> Floats:
        weight = self.outcomes["weight"].to_numpy()
        _, slope, curvature = score(self.outcomes["observed"].to_numpy(), forecasts)
        gradient = slopes @ (weight * slope).ravel() + RIDGE * self._strayed(prior)
        hessian = (slopes * (weight * curvature).ravel()) @ slopes.T + RIDGE * np.eye(len(slopes))
        return np.asarray(-np.linalg.solve(hessian, gradient))

    def _loss(self, prior: Prior, forecasts: Floats) -> float:
        loss, _, _ = score(self.outcomes["observed"].to_numpy(), forecasts)
        return float(self.outcomes["weight"] @ loss + RIDGE / 2 * (self._strayed(prior) ** 2).sum())

    def _strayed(self, prior: Prior) -> Floats:
        return np.array([getattr(prior, name) - guess for name, guess in self.guesses.items()])

    def moved(self, prior: Prior, step: Floats) -> Prior:
        """The prior with `step` added to the numbers that are searched."""
        moves = zip(self.guesses, step.tolist(), strict=True)
        return replace(prior, **{name: getattr(prior, name) + move for name, move in moves})
