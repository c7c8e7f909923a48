"""Everything that settles a report. Its flags, controls and command derive from these fields."""

from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import BeforeValidator, Field, field_validator, model_validator

from engine.advice.remembered import settings_for
from engine.advice.settings import UNUSED, AdviceSettings
from engine.backtest.settings import BacktestSettings
from engine.errors import InputError
from engine.forecast import MAX_HORIZON, ForecastSettings
from engine.forecasters.contract import ALL
from engine.projection.plan import HarvestKind
from engine.projection.settings import ProjectionSettings
from engine.records import Record
from engine.reference_points.settings import (
    CURRENT_REGIME,
    FEWEST_REPLICATES,
    WHOLE_SERIES,
    ReferencePointSettings,
)
from engine.regimes.settings import RegimeSettings
from engine.stock import Stock

R = TypeVar("R", bound=Record)
MAX_COMPARED = 8


def _split(given: Any) -> Any:
    if isinstance(given, str):
        return given.replace(",", " ").split()
    return (given,) if isinstance(given, int) else given


Keys = Annotated[tuple[str, ...], BeforeValidator(_split)]


class ReportSettings(ProjectionSettings, BacktestSettings):
    """With a stock, these settle every number in a report."""

    methods: Keys = Field(
        default=(ALL,), title="Methods tested", description="The methods in the backtest."
    )
    horizon: int | None = Field(
        default=None,
        title="Deciding horizon",
        description="The horizon whose leaderboard chooses the method. By default the shortest.",
    )
    use: str | None = Field(
        default=None,
        title="Method to use",
        description="A method that the group has settled on, in place of the recommended one.",
    )
    compare: Keys = Field(
        default=(),
        title="Compare with",
        description="The methods shown beside it in the forecast and the projection. By default "
        "the usual assumptions, and those recommended at other horizons.",
    )
    pelt: Literal["mean", "mean_and_variance"] = RegimeSettings.model_fields["pelt"]  # type: ignore[assignment]
    simulations: int = RegimeSettings.model_fields["simulations"]  # type: ignore[assignment]

    @field_validator("horizons", mode="before")
    @classmethod
    def _from_text(cls, given: Any) -> Any:
        return _split(given)

    @model_validator(mode="after")
    def _choices_exist(self) -> Self:
        # Not at the top, since every command reads these fields and few need the methods.
        from engine.forecasters.registry import known_keys

        known_keys(self.methods)
        named = [*self.compare, *filter(None, [self.use])]
        if named and (ALL in known_keys(named) or len(self.compare) > MAX_COMPARED):
            raise InputError(
                f"Name one method to use, and at most {MAX_COMPARED} to compare it with."
            )
        if self.horizon not in (None, *self.horizons):
            tested = ", ".join(map(str, self.horizons))
            raise InputError(f"Deciding horizon: {self.horizon} is not one of {tested}.")
        return self

    def part(self, record: type[R]) -> R:
        """The settings of one analysis, just as its own page would hold them."""
        return record(**{name: getattr(self, name) for name in record.model_fields})

    @property
    def regimes(self) -> RegimeSettings:
        """The detectors keep their published thresholds."""
        return RegimeSettings(pelt=self.pelt, simulations=self.simulations, seed=self.seed)

    def advice(self, stock: Stock) -> AdviceSettings:
        """Those that the stock remembers, but for the projection's that are not at their default.

        If it remembers no intermediate year, the harvest plan's first step is that year's.
        """
        given = {
            name: value
            for name, field in ProjectionSettings.model_fields.items()
            if name not in UNUSED
            and (value := getattr(self, name)) is not None
            and (name == "start_numbers" or value != field.default)
        }
        first = self.plan[0]
        planned = self.harvest != ProjectionSettings().harvest and first.kind != HarvestKind.RULE
        if planned and "intermediate" not in stock.advice and not self.advice_year:
            given["intermediate"] = str(first)
        return settings_for(stock, given)

    def reference_points(self, stock: Stock) -> ReferencePointSettings:
        """Their own defaults, on the Blim and trigger in use. Fewer draws are fewer replicates."""
        blim = self.blim or stock.reference_points.get("blim") or None
        trigger = self.btrigger or stock.reference_points.get("btrigger", 0)
        return ReferencePointSettings(
            assumptions=(WHOLE_SERIES, CURRENT_REGIME),
            fbar_ages=self.fbar_ages,
            blim=blim,
            btrigger=trigger if blim and trigger >= blim else None,
            replicates=min(max(self.draws, FEWEST_REPLICATES), ReferencePointSettings().replicates),
            seed=self.seed,
        )

    @property
    def forecast(self) -> ForecastSettings:
        """A projection may run for longer than a forecast can."""
        return ForecastSettings(
            years=min(self.years, MAX_HORIZON),
            draws=self.draws,
            seed=self.seed,
            method_settings=self.method_settings,
        )
