"""What ignoring autocorrelation costs, as an experiment: a unit for each simulated data set."""

from functools import cache

import pandas as pd
from threadpoolctl import ThreadpoolController

from engine.experiments.autocorrelation.design import AutocorrelationDesign, Cell, set_from_stock
from engine.experiments.autocorrelation.performance import tabulate
from engine.experiments.autocorrelation.replicate import assess_replicate
from workspace.experiments.contract import Experiment
from workspace.units import Unit

_thread_pools = cache(ThreadpoolController)


class AssessedReplicate(Unit):
    """A replicate of a scenario, with all its estimators. A larger design finds it in the cache."""

    cell: Cell
    seed: int
    replicate: int

    def compute(self) -> pd.DataFrame:
        # Threads would change the order of sums, and so the last digits, with the number of jobs.
        with _thread_pools().limit(limits=1):
            return assess_replicate(self.cell, self.seed, self.replicate)


def _units(design: AutocorrelationDesign) -> list[AssessedReplicate]:
    return [
        AssessedReplicate(cell=cell, seed=design.seed, replicate=replicate)
        for cell in design.cells
        for replicate in range(1, design.replicates + 1)
    ]


EXPERIMENT = Experiment(
    key="autocorrelation",
    question="What does ignoring autocorrelation cost?",
    about="A cod-like stock with autocorrelated recruitment is fished at FMSY and sampled for 55 "
    "years. A statistical catch-at-age model is fitted to the samples and forecasts 20 years "
    "without fishing, and its SSB is compared with the truth (Johnson et al. 2016).",
    quick=AutocorrelationDesign(),
    full=AutocorrelationDesign(replicates=100),
    units=_units,
    tables=lambda _design, rows: tabulate(rows),
    worth_a_worker=20,
    from_stock=set_from_stock,
)
