"""Forecasts that scatter about a stock-recruit curve."""

from dataclasses import replace
from functools import partial

from engine.curves.fit import Curve, fit_curve
from engine.curves.form import Form
from engine.curves.forms import BEVERTON_HOLT as BEVERTON_HOLT_FORM
from engine.curves.forms import FORMS, RICKER
from engine.forecasters.contract import Family, Method, Model, Need, Source
from engine.forecasters.parts import (
    CORRECTION_IS_A_SETTING,
    Deviations,
    Memory,
    capped,
    centre_plus,
    independent,
)
from engine.forecasters.pools import drawn, equally
from engine.forecasters.settings import MethodSettings
from engine.history import History
from engine.numbers import fixed

_AR = "e[t] = ρ e[t−1] + √(1 − ρ²) N(0, σ²)"
_AR_ASSUMPTIONS = (
    "The curve holds for all time, and its parameters are taken as known. σ and ρ are the sd and "
    "lag-1 autocorrelation of its residuals, and the deviations start from the last one."
)
_AR_DEPARTURES = (
    f"{CORRECTION_IS_A_SETTING} The paper's equation prints β for the first ρ. It leaves out "
    "stocks with no usable curve; here a fit on a bound is kept, flagged, and rises no further "
    "above the highest SSB seen."
)


def about_curve(curve: Curve, history: History, deviations: Deviations, more: str = "") -> Model:
    """The model x = curve(S) + e, whose summary ends with `more` and then any caveat."""
    caveat = curve.formula.caveat
    centre = capped(curve.log_median, history.highest_ssb) if caveat else curve.log_median
    fitted = f"{curve.form.label} on {len(curve.pairs)} pairs; log sd {fixed(curve.sigma)}{more}."
    return replace(centre_plus(centre, deviations, f"{fitted} {caveat}".strip()), caution=caveat)


def _fit_beverton_holt(history: History, _settings: MethodSettings) -> Model:
    curve = fit_curve(BEVERTON_HOLT_FORM, history)
    return about_curve(curve, history, independent(curve.sigma))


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


def _fit_with_memory(form: Form, history: History, settings: MethodSettings) -> Model:
    curve = fit_curve(form, history)
    memory = Memory.of(curve.pairs.years, curve.residuals, history.origin)
    more = f"; autocorrelation {fixed(memory.rho)}"
    return about_curve(curve, history, memory.deviations(settings), more)


BEVERTON_HOLT_AR = Method(
    key="beverton_holt_ar",
    label="Beverton-Holt with AR(1)",
    family=Family.CURVE,
    source=Source.VAN_BEVEREN,
    fit=partial(_fit_with_memory, BEVERTON_HOLT_FORM),
    idea="Recruitment rises with SSB towards a ceiling, and a year above or below the curve tends "
    "to be followed by another.",
    equation=f"x[t] = log(a S / (1 + b S)) + e[t],  {_AR}",
    assumptions=_AR_ASSUMPTIONS,
    departures=_AR_DEPARTURES,
    needs=(Need.SSB,),
    settings=("bias_correction",),
)

RICKER_AR = Method(
    key="ricker_ar",
    label="Ricker with AR(1)",
    family=Family.CURVE,
    source=Source.VAN_BEVEREN,
    fit=partial(_fit_with_memory, RICKER),
    idea="Recruitment peaks at a middling SSB, and a year above or below the curve tends to be "
    "followed by another.",
    equation=f"x[t] = log(a S exp(−b S)) + e[t],  {_AR}",
    assumptions=f"{_AR_ASSUMPTIONS} Far above the SSB seen, the curve falls towards zero.",
    departures=_AR_DEPARTURES,
    needs=(Need.SSB,),
    settings=("bias_correction",),
)


def _fit_curve_bootstrap(history: History, settings: MethodSettings) -> Model:
    curve = fit_curve(FORMS[settings.curve], history)
    return about_curve(curve, history, drawn(equally(curve.residuals)))


CURVE_BOOTSTRAP = Method(
    key="curve_bootstrap",
    label="Curve with resampled residuals",
    family=Family.CURVE,
    source=Source.NEEDLE,
    fit=_fit_curve_bootstrap,
    idea="Take the curve's recruitment, and miss it by as much as a past year chosen at random.",
    equation="x[t] = log f(S) + e[i],  i equally likely to be any year of the fit",
    assumptions="The curve holds for all time, and its residuals have no memory. They need not be "
    "normal, and being resampled they take no bias correction.",
    departures="The paper chooses Ricker for North Sea cod; here the curve is a setting.",
    needs=(Need.SSB,),
    settings=("curve",),
)
