"""A simulation experiment as a run: its request, its computation and its stored result."""

from typing import Any

from engine.experiments.design import Design
from engine.records import Record
from workspace.experiments.contract import Experiment
from workspace.experiments.registry import experiment_named
from workspace.runs import store
from workspace.runs.tables import RunKind, RunResult
from workspace.units import OnProgress

# How far back to look for an experiment's latest run, among those of all experiments.
_SEARCHED = 200


class ExperimentRequest(Record):
    """Which experiment, its design's fields, and the name of the stock that it was set from."""

    experiment: str
    settings: dict[str, Any]
    stock: str = ""

    @property
    def design(self) -> Design:
        """The settings as the experiment's own record."""
        kind: type[Design] = type(experiment_named(self.experiment).quick)
        return kind(**self.settings)


def submit(experiment: Experiment[Any], design: Design, stock: str = "") -> str:
    """Queue an experiment, and return the run's id."""
    request = ExperimentRequest(
        experiment=experiment.key, settings=design.model_dump(), stock=stock
    )
    preset = preset_of(experiment, design)
    origin = f"set from {stock}" if stock else f"{preset} preset" if preset else "own design"
    title = f"{experiment.key.capitalize()} experiment, {origin}"
    return store.create(KIND.name, title, request.model_dump_json(), {})


def preset_of(experiment: Experiment[Any], design: Design) -> str:
    """The name of the preset that the design is, apart from its seed. Empty if there is none."""
    presets = experiment.presets.items()
    return next((name for name, each in presets if each.replace(seed=design.seed) == design), "")


def request_of(run: store.Run) -> ExperimentRequest:
    """What the run was asked to compute."""
    return ExperimentRequest.model_validate_json(run.request)


def latest(key: str) -> store.Run | None:
    """The most recent run of one experiment."""
    runs = store.recent(KIND.name, limit=_SEARCHED)
    return next((run for run in runs if request_of(run).experiment == key), None)


def _compute(run: store.Run, on_progress: OnProgress) -> RunResult:
    request = request_of(run)
    return RunResult(
        experiment_named(request.experiment).run(request.design, on_progress=on_progress)
    )


KIND = RunKind("experiments", _compute)
