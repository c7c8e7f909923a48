"""Every experiment, in the order in which they are offered."""

from typing import Any

from engine.errors import InputError
from workspace.experiments import autocorrelation, detection, regimes
from workspace.experiments.contract import Experiment

_ALL: tuple[Experiment[Any], ...] = (
    detection.EXPERIMENT,
    regimes.EXPERIMENT,
    autocorrelation.EXPERIMENT,
)
EXPERIMENTS = {experiment.key: experiment for experiment in _ALL}


def experiment_named(key: str) -> Experiment[Any]:
    """The experiment with this key, or an `InputError` that lists the keys."""
    if key not in EXPERIMENTS:
        raise InputError(f"There is no experiment {key!r}: only {', '.join(EXPERIMENTS)}.")
    return EXPERIMENTS[key]
