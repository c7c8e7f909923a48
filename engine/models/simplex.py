"""Simplex projection (Sugihara and May 1990): what followed similar runs of years."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from engine.errors import FitError
from engine.models.linear import standardised
from engine.records import Floats, Integers

MAX_DIMENSION = 5


@dataclass(frozen=True, eq=False)
class Simplex:
    """A library of runs of `dimension` years, each with the value that came next."""

    runs: Floats
    outcomes: Floats
    last_run: Floats
    # Each outcome as predicted from the other runs, and the position of each in the series.
    left_out: Floats
    positions: Integers

    @property
    def dimension(self) -> int:
        """The embedding dimension E."""
        return len(self.last_run)

    @property
    def skill(self) -> float:
        """Pearson's correlation of the leave-one-out predictions with what happened."""
        predicted, actual = self.left_out - self.left_out.mean(), self.outcomes
        spread = predicted.std() * actual.std()
        return float((predicted * actual).mean() / spread) if spread > 1e-12 else -1.0

    def continuation(self) -> Iterator[float]:
        """The series carried on without end, each forecast joining the run for the next."""
        # Feeding back can be chaotic, so it must start from the very same numbers in any units.
        last = self.last_run[-1]
        run, runs, outcomes = (
            standardised(values, last, 1) for values in (self.last_run, self.runs, self.outcomes)
        )
        while True:
            distance = np.linalg.norm(runs - run, axis=1)[None]
            forecast = _project(distance, -self.positions[None], outcomes, self.dimension)[0]
            yield float(last + forecast)
            run = np.append(run[1:], forecast)


def embed(x: Floats, dimension: int) -> Simplex | None:
    """Embed consecutive years, dropping runs that touch a gap. None if too few are left."""
    windows = sliding_window_view(x, dimension + 1)
    complete = ~np.isnan(windows).any(axis=1)
    if complete.sum() < dimension + 3 or np.isnan(x[-dimension:]).any():
        return None
    runs, outcomes = windows[complete, :-1], windows[complete, -1]
    distance = np.linalg.norm(runs[:, None] - runs, axis=2)
    np.fill_diagonal(distance, np.inf)
    positions = np.flatnonzero(complete) + dimension
    left_out = _project(distance, np.abs(positions[:, None] - positions), outcomes, dimension)
    return Simplex(runs, outcomes, x[-dimension:], left_out, positions)


def fit_simplex(x: Floats) -> Simplex:
    """The embedding of 1 to 5 years that best predicts the series itself."""
    embeddings = [found for e in range(1, MAX_DIMENSION + 1) if (found := embed(x, e))]
    if not embeddings:
        raise FitError("too few consecutive years to find similar ones")
    return max(embeddings, key=lambda embedding: round(embedding.skill, 9))


def _project(distance: Floats, years_apart: Integers, outcomes: Floats, dimension: int) -> Floats:
    """For each row, average the outcomes of the E + 1 nearest runs by exp(-d / nearest d)."""
    # Rounding lets equal distances tie whatever the units; the run nearer in time then wins.
    nearest = np.lexsort((years_apart, distance.round(10)))[:, : dimension + 1]
    near = distance[np.arange(len(distance))[:, None], nearest]
    weights = np.exp(-near / np.maximum(near[:, :1], 1e-6))
    return np.asarray((weights * outcomes[nearest]).sum(axis=1) / weights.sum(axis=1))
