"""The experiment on detecting a stock-recruit relationship, as units of one scenario."""

from itertools import product

import pandas as pd

from engine.experiments.detection import DetectionCase, simulate_scenario
from engine.experiments.detection_design import DetectionDesign, like_stock
from workspace.experiments.contract import Experiment
from workspace.units import Unit


class DetectionUnit(Unit):
    """`design` has one level of every factor but sigma, so other levels leave it cached."""

    design: DetectionDesign

    def compute(self) -> pd.DataFrame:
        """A row per sigma and statistic."""
        own = self.design
        scenario = DetectionCase(
            own.curves[0], own.ssb_series[0], own.steepness[0], own.depletion[0]
        )
        return simulate_scenario(own, scenario)


def _units(design: DetectionDesign) -> list[DetectionUnit]:
    levels = product(design.curves, design.ssb_series, design.steepness, design.depletion)
    return [
        DetectionUnit(
            design=design.replace(curves=curve, ssb_series=ssb, steepness=steepness, depletion=low)
        )
        for curve, ssb, steepness, low in levels
    ]


EXPERIMENT = Experiment(
    key="detection",
    question="Could a stock-recruit relationship be detected?",
    about="Recruitment is simulated from a known Beverton-Holt or Ricker curve, with chosen "
    "steepness, contrast in SSB and noise. The experiment counts how often Spearman's correlation "
    "and DCCA find the relationship.",
    quick=DetectionDesign(),
    full=DetectionDesign(replicates=10_000),
    units=_units,
    tables=lambda _design, rows: {"summary": rows},
    worth_a_worker=40,
    from_stock=like_stock,
)
