"""How an experiment appears on the Experiments page."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic

from pages.page import Content, View
from workspace.experiments.contract import D, Experiment, Tables


@dataclass(frozen=True)
class FinishedExperiment(Generic[D]):
    """A finished run of an experiment. Its tables are shared between requests: change none."""

    design: D
    tables: Tables
    # The run's title: the subject of the page, and the stem of its downloads.
    subject: str
    # The name of the stock that the design was set from, if any.
    stock: str = ""


@dataclass(frozen=True)
class Presentation(Generic[D]):
    """The page adds the form, the progress, the downloads and the record of the design."""

    experiment: Experiment[D]
    # The design's fields that stand in view. The others are folded away.
    main_fields: tuple[str, ...]
    content: Callable[[View, FinishedExperiment[D]], Content]
