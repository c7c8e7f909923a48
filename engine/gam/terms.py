"""A variable as columns of a model: one for a line, and more for a thin-plate spline."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from engine.models.linear import standardised
from engine.records import Floats


@dataclass(frozen=True, eq=False)
class Term:
    """A variable with its training `values`. Each of its columns sums to zero over those.

    The first column is the line. Any others are wiggles, scaled so that the spline's penalty is
    the sum of their squared coefficients.
    """

    name: str
    group: str
    values: Floats
    centre: float
    scale: float
    knots: Floats
    # From the cubed distance to each knot to the wiggles, and the wiggles' training means.
    rotation: Floats
    offset: Floats

    @classmethod
    def of(cls, name: str, group: str, values: Floats, basis_size: int = 2) -> "Term":
        """The term of mgcv's `s(x, k=basis_size)`. A size of 2 is a straight line."""
        centre, scale = float(values.mean()), float(values.std())
        z = standardised(values, centre, scale)
        knots = np.unique(z)
        size = min(basis_size, len(knots))
        if size <= 2:
            return cls(name, group, values, centre, scale, z[:0], np.empty((0, 0)), z[:0])
        rotation = _thin_plate(knots.tobytes(), size)
        offset = _distances(z, knots).mean(axis=0) @ rotation
        return cls(name, group, values, centre, scale, knots, rotation, offset)

    @property
    def width(self) -> int:
        """The number of columns."""
        return 1 + len(self.offset)

    def columns(self, values: Floats) -> Floats:
        """A row for each value. Beyond the training values a spline goes on as a line."""
        z = standardised(values, self.centre, self.scale)
        if self.width == 1:
            return z[:, None]
        return np.column_stack([z, _distances(z, self.knots) @ self.rotation - self.offset])


def _distances(z: Floats, knots: Floats) -> Floats:
    apart = np.abs(z[:, None] - knots)
    return np.asarray(apart * apart * apart)


# Every stock with as many years has the same cohort knots.
@lru_cache(maxsize=256)
def _thin_plate(knot_bytes: bytes, size: int) -> Floats:
    """The best basis of this size for a thin-plate spline (Wood 2003, section 2.2)."""
    knots = np.frombuffer(knot_bytes)
    roots, vectors = np.linalg.eigh(_distances(knots, knots))
    largest = np.argsort(-np.abs(roots))[:size]
    roots, vectors = roots[largest], vectors[:, largest]
    # The wiggles' weights must be orthogonal to a constant and a line.
    free = np.linalg.svd(np.array([vectors.sum(axis=0), knots @ vectors]))[2][2:].T
    penalties, turn = np.linalg.eigh(free.T * roots @ free)
    rotation = vectors @ free @ turn / np.sqrt(penalties.clip(min=penalties.max() * 1e-12))
    # Signs are arbitrary, and a seeded draw must not depend on them.
    return np.asarray(rotation * np.where(rotation[0] < 0, -1, 1))
