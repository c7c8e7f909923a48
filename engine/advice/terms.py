"""What all rows and methods of a table share: its years, reference points and status quo F."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from engine.advice.inputs import YearInputs, discard_ages, forecast_inputs
from engine.advice.intermediate import MAX_YEARS, Interim, IntermediateYear
from engine.advice.options import POINTS
from engine.advice.settings import NEXT_F_RULES, AdviceSettings
from engine.errors import InputError
from engine.numbers import brief, counted
from engine.projection import assessed
from engine.projection.basis import Basis
from engine.projection.references import stock_points
from engine.stock import Stock

# A pattern whose mean or peak is this close to 1 is selectivity, and says nothing of the F.
NEAR_ONE = 0.01
_ORDERED = (("blim", "bpa"), ("blim", "btrigger"), ("fmsy_lower", "fmsy"), ("fmsy", "fmsy_upper"))


@dataclass(frozen=True, eq=False)
class Terms:
    """`points` are those that were stated, never stand-ins. What is unknown is NaN."""

    basis: Basis
    settings: AdviceSettings
    intermediate: tuple[IntermediateYear, ...]
    inputs: tuple[YearInputs, ...]
    points: Mapping[str, float]
    status_quo: float
    discard_ages: tuple[int, int]

    @property
    def stock(self) -> Stock:
        """The stock that is advised on."""
        return self.basis.stock

    @property
    def advice_year(self) -> int:
        """The year whose catch is advised."""
        return self.basis.first_year + len(self.intermediate)

    @property
    def has_history(self) -> bool:
        """Whether there are assessed years, and not only a forecast's inputs."""
        return len(self.basis.fishery.years) > 0

    @property
    def has_discards(self) -> bool:
        """Whether any of the catch is not landed."""
        return any((year.landed_weight < 1).any() for year in self.inputs)

    @property
    def next_f(self) -> str:
        """The setting, but each row's own F is repeated where status quo F is unknown."""
        rule = self.settings.next_f
        return "repeat" if rule in NEXT_F_RULES and np.isnan(self.status_quo) else rule

    def fishes_before_spawning(self, year: int) -> bool:
        """Whether that year's F lowers its own SSB."""
        conditions = self.inputs[year - self.basis.first_year].conditions
        exposed = conditions.f_before_spawning * conditions.selectivity[0]
        return bool((exposed * conditions.spawning_output).any())

    def limit(self, name: str) -> float:
        """Blim or Bpa for a risk. Its stand-in will do only if there is a record to base it on."""
        point = getattr(self.basis.references, name)
        return point.value if self.has_history or {name, "blim"} & set(self.points) else np.nan

    def last_assessed(self, quantity: str) -> float:
        """The `f` or `catch` of the last year that the assessment fished."""
        at_age = self.basis.linkage.at_age
        row = self.basis.first_year - 1 - int(at_age.years[0])
        if row < 0:
            return np.nan
        if quantity == "f":
            return float(self.basis.fishery.history[row])
        catch = assessed.fitted_catch(at_age, assessed.filled_biology(at_age))[row]
        return float(catch) / (1 - (self.settings.discard_rate or 0))


def terms_of(basis: Basis, settings: AdviceSettings) -> Terms:
    """Raises `InputError`, without the stock's name, for settings that contradict each other."""
    intermediate = _intermediate(basis, settings)
    return Terms(
        basis=basis,
        settings=settings,
        intermediate=intermediate,
        inputs=forecast_inputs(basis, settings, len(intermediate) + 2),
        points=_points(basis.stock, settings),
        status_quo=_status_quo(basis, settings),
        discard_ages=discard_ages(basis, settings),
    )


def _intermediate(basis: Basis, settings: AdviceSettings) -> tuple[IntermediateYear, ...]:
    given, first = settings.intermediate_years, basis.first_year
    usual = (IntermediateYear(Interim.STATUS_QUO),)
    if settings.advice_year is None:
        # Inputs for two years alone are those of the advice year and the next.
        two_years = len(basis.fishery.years) == 0 and basis.linkage.at_age.years[-1] == first + 1
        return given if given is not None else () if two_years else usual
    count = settings.advice_year - first
    if count > MAX_YEARS:
        raise InputError(
            f"the advice year {settings.advice_year} is more than {MAX_YEARS} years after {first}, "
            "the first to be forecast."
        )
    if given is not None and (len(given) > count or (count and not given)):
        raise InputError(
            f"the forecast starts in {first}, so the advice year {settings.advice_year} leaves "
            f"{counted(count, 'intermediate year')}, but the intermediate year is "
            f"{settings.intermediate}."
        )
    steps = given or usual
    return (steps + steps[-1:] * count)[:count]


def _points(stock: Stock, settings: AdviceSettings) -> dict[str, float]:
    own = stock_points(stock, settings)
    points = {name: getattr(settings, name) or own.get(name, 0) for name in POINTS}
    points = {name: value for name, value in points.items() if value > 0}
    for low, high in _ORDERED:
        typed = getattr(settings, low) or getattr(settings, high)
        if typed and points.get(low, 0) > points.get(high, np.inf):
            raise InputError(
                f"{POINTS[low]}, {brief(points[low], 6)}, is above {POINTS[high]}, "
                f"{brief(points[high], 6)}."
            )
    return points


def _status_quo(basis: Basis, settings: AdviceSettings) -> float:
    fishery, rule = basis.fishery, settings.status_quo
    if rule not in ("mean", "last"):
        return float(rule)
    if len(fishery.years):
        last = basis.first_year - 1 - int(basis.linkage.at_age.years[0])
        return fishery.recent_f if rule == "mean" else float(fishery.history[last])
    if rule == "last":
        raise InputError("status quo F cannot be the last year's, since no year has an F.")
    levels = fishery.recent_f * np.array([1, fishery.selectivity.max()])
    return np.nan if (abs(levels - 1) < NEAR_ONE).any() else fishery.recent_f
