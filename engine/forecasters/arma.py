"""A stock-recruit curve whose residuals follow an ARMA model (Needle et al. 2000, 2.4-2.5)."""

from dataclasses import dataclass
from functools import cached_property

from engine.curves.fit import Curve, fit_curve
from engine.curves.forms import FORMS
from engine.forecasters.contract import Family, Method, Model, Need, Source
from engine.forecasters.curves import about_curve
from engine.forecasters.parts import Deviations, after, simulated
from engine.forecasters.settings import MethodSettings
from engine.history import History
from engine.models.arima import Arima
from engine.models.arima_search import arma_table, usable
from engine.models.correlation import with_gaps
from engine.records import Floats

MAX_ORDER = 3


@dataclass(frozen=True, eq=False)
class CurveArma:
    """A curve, its residuals on consecutive years, and every ARMA model of them."""

    curve: Curve
    residuals: Floats
    candidates: list[Arima]
    origin: int

    @cached_property
    def chosen(self) -> Arima:
        """The usable model with the lowest AICc. White noise is always usable."""
        return min(filter(usable, self.candidates), key=lambda fit: fit.aicc)

    @property
    def deviations(self) -> Deviations:
        """The residuals of the years after the origin."""
        outlook = self.chosen.outlook(self.chosen.variance)
        return after(self.origin - int(self.curve.pairs.years[-1]), simulated(outlook))


def arma_name(fit: Arima) -> str:
    """The model as Needle et al. write it."""
    p, _, q = fit.order
    return f"ARMA({p},{q})"


def fit_curve_arma(history: History, settings: MethodSettings) -> CurveArma:
    """Fit the curve first, then the models of what it leaves."""
    curve = fit_curve(FORMS[settings.curve], history)
    residuals = with_gaps(curve.pairs.years, curve.residuals)
    return CurveArma(curve, residuals, arma_table(residuals, MAX_ORDER), history.origin)


def _fit(history: History, settings: MethodSettings) -> Model:
    fit = fit_curve_arma(history, settings)
    return about_curve(fit.curve, history, fit.deviations, f"; {arma_name(fit.chosen)} residuals")


CURVE_ARMA = Method(
    key="curve_arma",
    label="Curve with ARMA residuals",
    family=Family.CURVE,
    source=Source.NEEDLE,
    fit=_fit,
    idea="Take the curve's recruitment, and carry on whatever pattern its residuals have shown.",
    equation="x[t] = log f(S) + e[t],  e[t] = Σ φ[i] e[t−i] + a[t] + Σ θ[j] a[t−j],  a ~ N(0, σ²)",
    assumptions="The curve holds for all time, and its residuals are stationary about zero. The "
    "orders, each from 0 to 3, have the lowest AICc, and all parameters are taken as known.",
    departures="ARMA(0,0), which is no memory at all, is a candidate; the paper's table leaves it "
    "out. The likelihood is exact, and a fit with a root of modulus under 1.01 is set aside. "
    "θ has the sign that R gives it, the opposite of the paper's. The curve is a setting.",
    needs=(Need.SSB,),
    settings=("curve",),
)
