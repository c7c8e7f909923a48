"""What a detector provides. A shift is dated to the first observed year after it."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from engine.errors import FitError
from engine.forecast import OK
from engine.history import History
from engine.records import Floats
from engine.regimes.settings import RegimeSettings


@dataclass(frozen=True, eq=False)
class Detection:
    """One detector's result. `level` and `evidence` run along the history's observed years.

    `level` is the fitted log recruitment, and `evidence` what the detector sets against its
    threshold. `strength` grows with the evidence of any shift, and is what the null compares.
    `rises` are those of the shifts that are upward.
    """

    shifts: tuple[int, ...] = ()
    strength: float = np.nan
    level: Floats = field(default_factory=lambda: np.empty(0))
    evidence: Floats = field(default_factory=lambda: np.empty(0))
    note: str = ""
    rises: tuple[int, ...] = ()
    status: str = OK


@dataclass(frozen=True)
class Detector:
    """`measure` says what its strength is."""

    key: str
    label: str
    measure: str
    find: Callable[[History, RegimeSettings], Detection]

    def detect(self, history: History, settings: RegimeSettings) -> Detection:
        """The result, or the reason why there is none."""
        try:
            return self.find(history, settings)
        except FitError as error:
            return Detection(status=str(error))
