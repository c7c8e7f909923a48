"""Signs that a value came from a rule or a slip, and not from the assessment's data."""

from collections.abc import Iterator

import numpy as np

from engine.checks.finding import Finding, Remedy, leaving_out
from engine.forecasters.contract import MIN_YEARS
from engine.history import History
from engine.records import Floats
from engine.stock import Stock
from engine.years import on_years, spell_years

MIN_IDENTICAL = 3
# A stretch was read off a curve if no year strays from it by more than rounding would explain.
MIN_ON_CURVE, OFF_CURVE = 8, 0.002
# A whole series is flagged at a looser bound, since a curve leaves real recruitment far noisier.
OFF_CURVE_THROUGHOUT = 0.03


def assumed_ending(stock: Stock) -> Iterator[Finding]:
    """Last values that postdate the assessment, repeat, or equal an average of earlier ones."""
    years, recruitment = stock.years[stock.usable], stock.recruitment[stock.usable]
    repeats = int(np.argmax(recruitment[::-1] != recruitment[-1]))
    if stock.assessment_year is not None and years[-1] >= stock.assessment_year:
        suspect, why = years[years >= stock.assessment_year], "is not before the assessment year"
    elif _is_average_of(recruitment[-1], recruitment[:-repeats]):
        suspect, why = years[-repeats:], "equals an average of earlier years"
    elif 2 <= repeats < MIN_IDENTICAL:
        suspect, why = years[-repeats:], "is the same"
    else:
        return
    marked = (*stock.assumed_years, *suspect.tolist())
    yield Finding(
        f"recruitment in {spell_years(suspect)} {why}, so it may be assumed, not estimated.",
        Remedy("Mark as assumed", lambda stock: stock.replace(assumed_years=marked)),
    )


def identical_runs(stock: Stock) -> Iterator[Finding]:
    """Consecutive years with one value, which were probably filled in."""
    recruitment = np.where(stock.usable, stock.recruitment, np.nan)
    for run in np.split(stock.years, np.flatnonzero(recruitment[1:] != recruitment[:-1]) + 1):
        if len(run) >= MIN_IDENTICAL:
            message = f"recruitment is identical in {spell_years(run)}, as if it were filled in."
            yield Finding(message, leaving_out(run))


def read_off_a_curve(stock: Stock) -> Iterator[Finding]:
    """The whole series, or either end of it, lying on a Ricker or Beverton-Holt curve."""
    pairs = History.of(stock).pairs
    ssb, x, n = pairs.ssb, pairs.log_recruitment, len(pairs)
    if n < MIN_ON_CURVE:
        return
    if _misfit(ssb, x) < min(OFF_CURVE_THROUGHOUT, np.ptp(x) / 20):
        yield Finding(
            f"recruitment in {spell_years(pairs.years)} is an almost exact function of SSB. It "
            "was probably read off a curve, and then says nothing of real recruitment."
        )
        return
    for order in (slice(None), slice(None, None, -1)):
        length = MIN_ON_CURVE - 1
        while length < n and _misfit(ssb[order][: length + 1], x[order][: length + 1]) < OFF_CURVE:
            length += 1
        if length >= MIN_ON_CURVE and np.ptp(x[order][:length]) > 0:
            years = pairs.years[order][:length]
            yield Finding(
                f"recruitment in {spell_years(years)} lies on a curve of SSB, as if it were read "
                "off the curve and not estimated.",
                leaving_out(years),
            )


def changes_of_unit(stock: Stock) -> Iterator[Finding]:
    """A lasting jump of about a thousandfold or a millionfold, within or between assessments."""
    for field, quantity in (("recruitment", "recruitment"), ("ssb", "SSB")):
        series = getattr(stock, field)
        if series is not None and (jump := _jump(series)):
            position, factor = jump
            year, verb = stock.years[position], "Multiply" if factor > 1 else "Divide"
            size = f"{max(factor, 1 / factor):,.0f}"
            rescaled = {field: series * np.where(stock.years < year, factor, 1)}
            yield Finding(
                f"{quantity} changes about {size}-fold in {year}, which suggests other units.",
                Remedy(
                    f"{verb} {quantity} before {year} by {size}",
                    lambda stock, rescaled=rescaled: stock.replace(**rescaled),  # type: ignore[misc]
                ),
            )
    rescaled_vintages = [each.assessment_year or 0 for each in stock.vintages if _far(each, stock)]
    if rescaled_vintages:
        yield Finding(
            f"the assessments of {spell_years(rescaled_vintages)} differ over 100-fold from the "
            "latest, so they are probably in other units. Backtests align their scale."
        )


def _is_average_of(value: float, earlier: Floats) -> bool:
    """Whether `value` is the mean or geometric mean of a usual window, to its printed digits."""
    if len(earlier) < MIN_YEARS - 1:
        return False
    spans = [earlier[: len(earlier) - skipped] for skipped in range(3)]
    windows = [span[-length:] for span in spans for length in (3, 5, 10, len(span))]
    averages = [mean for each in windows for mean in (each.mean(), np.exp(np.log(each).mean()))]
    return bool(np.isclose(averages, value, rtol=3e-5, atol=0).any())


def _misfit(ssb: Floats, x: Floats) -> float:
    """The largest log residual from the better of the two curves' straight-line forms."""
    centred = ssb - ssb.mean()
    if np.ptp(ssb) == 0:
        return np.inf

    def residuals(y: Floats) -> Floats:
        return np.asarray(y - y.mean() - centred * (centred @ y) / (centred @ centred))

    per_recruit = ssb / np.exp(x)
    ricker, beverton_holt = residuals(np.log(per_recruit)), residuals(per_recruit) / per_recruit
    return float(min(np.abs(ricker).max(), np.abs(beverton_holt).max()))


def _jump(series: Floats) -> tuple[int, float] | None:
    known = np.flatnonzero(series > 0)
    digits = np.log10(series[known])
    for step in np.flatnonzero(np.abs(np.diff(digits)) > 2) + 1:
        before, after = digits[:step][-5:], digits[step:][:5]
        change = np.median(after) - np.median(before)
        power = 3 * round(change / 3)
        apart = max(after.min() - before.max(), before.min() - after.max())
        if power and abs(change - power) < 0.7 and apart > 1.5:
            return int(known[step]), 10.0**power
    return None


def _far(earlier: Stock, latest: Stock) -> bool:
    now = on_years(latest.years, latest.recruitment, earlier.years)
    shared = (now > 0) & (earlier.recruitment > 0)
    ratios = now[shared] / earlier.recruitment[shared]
    return bool(shared.any() and abs(np.log10(np.median(ratios))) > 2)
