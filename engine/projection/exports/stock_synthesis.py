"""Recruitment as forecast deviations for a Stock Synthesis control file."""

import numpy as np

from engine.curves.fit import fit_curve
from engine.curves.forms import BEVERTON_HOLT
from engine.errors import FitError, InputError
from engine.forecasters.contract import Method
from engine.history import History
from engine.model_curve import ModelCurve
from engine.numbers import between, fixed, percent
from engine.projection.exports.contract import Export, SimulatedRecruits
from engine.records import Floats, Integers
from engine.stock import Stock
from engine.years import spell_years

# The largest gap between a curve fitted here and the model's own, in four models' forecasts.
FITTED_CURVE_ERROR = 0.4
# Beyond this a mean is over 2.7 times the curve's, or as far below it.
EXTREME_DEVIATION = 1.0
SETTINGS = (
    "In the control file, turn on the advanced recruitment options and make the forecast "
    "recruitment phase negative, or the model estimates these deviations and ignores the values.",
    "End the bias adjustment before the first of these years, and do not set its maximum to -1.",
    "In the forecast file, take recruitment from the stock-recruit curve (option 0). "
    "Any other option puts these deviations on another base, which can be 10% or more away.",
)


def write(recruits: SimulatedRecruits, stock: Stock, method: Method, curve: ModelCurve) -> Export:
    """log(mean(R / curve(S))) by year class, since the model's curve is a mean."""
    drawn = ~np.isnan(recruits.parent_ssb).any(axis=1)
    if not drawn.any():
        raise InputError(f"{stock.name}: deviations from a curve need SSB, and there is none.")
    ssb, years = np.maximum(recruits.parent_ssb[drawn], 1e-100), recruits.year_classes[drawn]
    curve, cautions = curve if curve.r0 else stock.model_curve or curve, []
    if (expected := curve.expected(ssb)) is not None:
        about = f"R0 = {curve.r0:g}, SSB0 = {curve.ssb0:g}, steepness = {curve.steepness:g}"
    else:
        expected = _fitted_mean(stock, ssb)
        about = "the mean curve fitted by Yearclass, NOT the model's own"
        cautions.append(
            "These deviations are about a curve fitted here. Such a curve has been up to "
            f"{percent(FITTED_CURVE_ERROR)} from a model's own, and the model's recruitment is "
            "then as far from this forecast. Give the model's R0, SSB0 and steepness."
        )
    ratios = np.maximum(recruits.draws[drawn] / expected, 1e-100)
    means, medians = np.log(ratios.mean(axis=1)), np.log(np.median(ratios, axis=1))
    cautions += _extremes(years, means)
    lines = [
        f"# Forecast recruitment deviations for {stock.name}, by {method.key}",
        f"# Beverton-Holt: {about}",
        *(f"# {each}".replace("−", "-") for each in (*cautions, *SETTINGS)),
        f"# {len(means)} #_read_recdevs",
        "#_Yr Input_value",
        *(
            f"{year} {mean:.6f} # median {median:.6f}"
            for year, mean, median in zip(years, means, medians, strict=True)
        ),
    ]
    return Export("\n".join(lines) + "\n", "txt", (*cautions, " ".join(SETTINGS)))


def _fitted_mean(stock: Stock, ssb: Floats) -> Floats:
    try:
        fitted = fit_curve(BEVERTON_HOLT, History.of(stock))
    except FitError as error:
        raise InputError(f"{stock.name}: give R0, SSB0 and steepness: {error}.") from None
    return np.asarray(np.exp(fitted.log_median(ssb) + fitted.sigma**2 / 2))


def _extremes(years: Integers, deviations: Floats) -> list[str]:
    extreme = np.abs(deviations) > EXTREME_DEVIATION
    if not extreme.any():
        return []
    return [
        f"The deviations of {spell_years(years[extreme])} are extreme: "
        f"{between(deviations[extreme].tolist(), fixed)} on the log scale. Check that R0 (not its "
        "log) and SSB0 are in the stock's units, that the method suits so low or high an SSB, and "
        "that the model's bounds on deviations allow them."
    ]
