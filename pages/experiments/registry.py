"""How each experiment is shown, by its key."""

from typing import Any

from pages.experiments import autocorrelation, detection, regimes
from pages.experiments.contract import Presentation

_ALL: tuple[Presentation[Any], ...] = (
    detection.PRESENTATION,
    regimes.PRESENTATION,
    autocorrelation.PRESENTATION,
)
PRESENTATIONS = {each.experiment.key: each for each in _ALL}
