"""The experiment on regime detectors, as units of one cell and a block of its replicates."""

from itertools import product

import pandas as pd

from engine.experiments.regime_detection import simulate_cell, summarise
from engine.experiments.regime_detection_design import RegimeDesign, like_stock
from workspace.experiments.contract import Experiment
from workspace.units import Unit

BLOCK = 100


class RegimeDetectionUnit(Unit):
    """The replicates from `first` up to those of `design`, which has one level of each factor."""

    design: RegimeDesign
    shifted: bool
    first: int

    def compute(self) -> pd.DataFrame:
        """A row per replicate and rule."""
        own = self.design
        size, replicates = own.sizes[0] if self.shifted else 0.0, range(self.first, own.replicates)
        return simulate_cell(own, own.rho[0], size, own.dates[0], replicates)


def _units(design: RegimeDesign) -> list[RegimeDetectionUnit]:
    blocks = range(0, design.replicates, BLOCK)
    return [
        RegimeDetectionUnit(
            design=design.replace(
                rho=rho,
                sizes=size or 1,
                dates=date,
                replicates=min(first + BLOCK, design.replicates),
            ),
            shifted=size > 0,
            first=first,
        )
        for rho, size, date, first in product(design.rho, (0, *design.sizes), design.dates, blocks)
    ]


EXPERIMENT = Experiment(
    key="regimes",
    question="Which regime detector should I trust?",
    about="Autocorrelated recruitment is simulated with a shift of known size and date, and with "
    "none. Each detector is scored on how often it finds the shift, how often it reports one that "
    "is not there, and how well it dates it.",
    quick=RegimeDesign(),
    full=RegimeDesign(
        rho=(0, 0.25, 0.5, 0.75, 0.9), sizes=(0.5, 1, 2, 3), dates=(11, 21, 36), replicates=1000
    ),
    units=_units,
    tables=lambda design, rows: {"summary": summarise(design, rows)},
    worth_a_worker=6,
    from_stock=like_stock,
)
