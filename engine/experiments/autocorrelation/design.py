"""The design of the autocorrelation experiment, and the scenarios that it crosses."""

from typing import Annotated, Literal, NamedTuple, Self, get_args

from pydantic import Field, model_validator

from engine.checks import require_analysable
from engine.curves.fit import fit_curve
from engine.curves.forms import BEVERTON_HOLT
from engine.errors import FitError, InputError
from engine.experiments.autocorrelation.biology import ASSESSED, FIRST_FISHED
from engine.experiments.autocorrelation.estimators import Estimator
from engine.experiments.autocorrelation.simulation import LESS_INFORMATIVE, OperatingModel
from engine.experiments.design import MAY_BE_EMPTY, Design, require_size
from engine.history import History
from engine.models.correlation import autocorrelations, with_gaps
from engine.stock import Stock

Study = Literal["main", "shorter_series", "less_informative"]
ESTIMATORS: tuple[Estimator, ...] = get_args(Estimator)
MAX_DATA_SETS = 20_000
MAX_RHOS = 8


class Cell(NamedTuple):
    """A scenario, the study that it belongs to, and the estimators that are tried on it."""

    study: Study
    scenario: OperatingModel
    estimators: tuple[Estimator, ...]


class AutocorrelationDesign(Design):
    """The defaults are those of Johnson et al. (2016), with a fifth of their replicates."""

    rhos: tuple[Annotated[float, Field(ge=-0.95, le=0.95)], ...] = Field(
        default=(-0.25, 0.0, 0.25, 0.5, 0.75, 0.9),
        title="True autocorrelation",
        description=f"Up to {MAX_RHOS} values of rho, each from -0.95 to 0.95.",
    )
    replicates: int = Field(
        default=20,
        title="Replicates",
        description="Stocks simulated for each scenario. The paper has 100.",
        ge=1,
        le=5000,
    )
    estimators: tuple[Estimator, ...] = Field(
        default=ESTIMATORS,
        title="Estimators",
        description="How the assessment sets rho. true: at the real value. zero: ignored. "
        "internal: as a parameter of the penalised likelihood. external: from the deviations of "
        "the zero fit. marginal: by marginal likelihood.",
    )
    sigma: float = Field(
        default=0.4,
        title="Recruitment sd",
        description="The marginal sd of the log deviations, which the assessment is told.",
        ge=0.1,
        le=1.5,
    )
    steepness: float = Field(
        default=0.65,
        title="Steepness",
        description="Of the Beverton-Holt curve, which the assessment is told.",
        ge=0.3,
        le=0.99,
    )
    index_sd: float = Field(
        default=0.1, title="Survey sd", description="Of the log survey index.", ge=0.01, le=1
    )
    sample_size: int = Field(
        default=100,
        title="Fish aged",
        description="In each year's sample from the fishery, and in that from the survey.",
        ge=10,
        le=5000,
    )
    later_starts: tuple[Annotated[int, Field(gt=FIRST_FISHED, le=ASSESSED - 9)], ...] = Field(
        default=(41, 56),
        title="Later starts",
        description=f"Years in which shorter data series begin, in place of year {FIRST_FISHED}. "
        f"They end in year {ASSESSED}, and have the external estimator only. May be empty.",
        json_schema_extra=MAY_BE_EMPTY,
    )
    less_informative: bool = Field(
        default=True,
        title="Less-informative scenario",
        description="Add the paper's harder case, which the other settings do not change: rho 0.5, "
        "recruitment sd 0.6, survey sd 0.25, data from year 41, and steepness estimated.",
    )

    @model_validator(mode="after")
    def _of_a_size_to_run(self) -> Self:
        if len(self.rhos) > MAX_RHOS:
            raise InputError(
                f"True autocorrelation: give at most {MAX_RHOS} values, not {len(self.rhos)}."
            )
        require_size(len(self.cells) * self.replicates, MAX_DATA_SETS, "simulated data sets")
        return self

    @property
    def cells(self) -> list[Cell]:
        """Every scenario of the design, in the order of its tables."""
        shared = self.model_dump(include={"sigma", "steepness", "index_sd", "sample_size"})
        estimators = tuple(each for each in ESTIMATORS if each in self.estimators)
        # Adding zero makes the same level of -0.0 and 0.0.
        rhos = sorted(rho + 0.0 for rho in self.rhos)
        cells = [Cell("main", OperatingModel(rho=rho, **shared), estimators) for rho in rhos]
        cells += [
            Cell(
                "shorter_series",
                OperatingModel(rho=rho, first_data_year=year, **shared),
                ("external",),
            )
            for year in sorted(self.later_starts)
            for rho in rhos
        ]
        if self.less_informative:
            cells.append(Cell("less_informative", LESS_INFORMATIVE, estimators))
        return cells


def set_from_stock(design: AutocorrelationDesign, stock: Stock) -> AutocorrelationDesign:
    """Rho and sd of the stock's deviations from Beverton-Holt, or with no SSB from their mean.

    Rho 0 stands beside it for comparison. The life history stays that of the paper.
    """
    require_analysable(stock)
    try:
        history = History.of(stock)
        years, deviations = history.observed_years, history.observed
        if stock.ssb is not None:
            curve = fit_curve(BEVERTON_HOLT, history)
            years, deviations = curve.pairs.years, curve.residuals
        rho = round(float(autocorrelations(with_gaps(years, deviations), 1)[0]), 2)
        sigma = round(float(deviations.std(ddof=1)), 2)
        return design.replace(rhos=(0.0, rho), sigma=sigma, less_informative=False)
    except (FitError, InputError) as error:
        raise InputError(f"{stock.name}: {str(error).removesuffix('.')}.") from None
