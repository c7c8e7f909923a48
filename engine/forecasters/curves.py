"""Forecasts that scatter about a stock-recruit curve."""

from engine.curves.fit import Curve, fit_curve
from engine.curves.forms import BEVERTON_HOLT as BEVERTON_HOLT_FORM
from engine.forecasters.contract import Family, Method, Model, Need, Source
from engine.forecasters.parts import centre_plus, independent
from engine.forecasters.settings import MethodSettings
from engine.history import History


def _describe(curve: Curve) -> str:
    fitted = f"{curve.form.label} on {len(curve.pairs)} pairs; log sd {curve.sigma:.2f}."
    return f"{fitted} {curve.formula.caveat}".strip()


def _fit_beverton_holt(history: History, _settings: MethodSettings) -> Model:
    curve = fit_curve(BEVERTON_HOLT_FORM, history)
    return centre_plus(curve.log_median, independent(curve.sigma), _describe(curve))


BEVERTON_HOLT = Method(
    key="beverton_holt",
    label="Beverton-Holt",
    family=Family.CURVE,
    source=Source.SELLINGER,
    fit=_fit_beverton_holt,
    idea="Recruitment rises with the parents' SSB towards a ceiling.",
    equation="x[t] = log(a S / (1 + b S)) + e[t],  e ~ N(0, σ²)",
    assumptions="The curve holds for all time, and its residuals have no memory.",
    departures="Where the recruitment age makes the parents' SSB known, it is used in place of "
    "the last SSB.",
    needs=(Need.SSB,),
)
