"""What an experiment provides. Its page, command, function and run all derive from this."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import pandas as pd

from engine.errors import InputError
from engine.experiments.design import Design
from engine.stock import Stock
from workspace.units import OnProgress, Unit, compute_units

D = TypeVar("D", bound=Design)
Tables = Mapping[str, pd.DataFrame]


@dataclass(frozen=True)
class Experiment(Generic[D]):
    """A question, the designs that answer it, and the way from a design to its tables."""

    # The name of its command, and its value in the page's URL.
    key: str
    question: str
    # What is simulated and measured, in two or three sentences.
    about: str
    quick: D
    full: D
    units: Callable[[D], Sequence[Unit]]
    # From the units' tables, end to end, to tables by name. One of them is `summary`.
    tables: Callable[[D, pd.DataFrame], Tables]
    # How many units take about as long to compute as a worker takes to start (two seconds).
    worth_a_worker: int = 4
    # The design with a stock's own values put in, or an `InputError` that says why it has none.
    from_stock: Callable[[D, Stock], D] | None = None

    @property
    def presets(self) -> dict[str, D]:
        """The ready-made designs by name."""
        return {"quick": self.quick, "full": self.full}

    def design(
        self, preset: str, settings: Mapping[str, Any] | None = None, stock: Stock | None = None
    ) -> D:
        """A preset, set from a stock if one is given, and then changed by `settings`."""
        if preset not in self.presets:
            raise InputError(f"Preset: should be {' or '.join(self.presets)}, not {preset!r}.")
        design = self.presets[preset]
        for name in sorted((settings or {}).keys() - type(design).model_fields.keys()):
            raise InputError(f"The {self.key} experiment has no setting {name!r}.")
        if stock is not None:
            if self.from_stock is None:
                raise InputError(f"The {self.key} experiment cannot be set from a stock.")
            design = self.from_stock(design, stock)
        return design.replace(**(settings or {}))

    def run(
        self,
        design: D,
        jobs: int | None = None,
        use_cache: bool = True,
        on_progress: OnProgress = lambda _progress: None,
    ) -> Tables:
        """Compute the design's units, or find them in the cache, and tabulate them."""
        rows = compute_units(self.units(design), jobs, use_cache, on_progress, self.worth_a_worker)
        return self.tables(design, rows)
