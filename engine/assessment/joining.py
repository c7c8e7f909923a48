"""One stock's series with another's at-age data, and the errors that came with those."""

import numpy as np

from engine.projection.linkage import link
from engine.records import Floats
from engine.stated_errors import StatedErrors
from engine.stock import Stock
from engine.years import on_years


def with_at_age_of(stock: Stock, source: Stock) -> Stock:
    """Raises `InputError` if they do not fit. An unstated recruitment age is the first age.

    A series keeps its own errors. One with none takes the source's, in its own unit and years.
    """
    unstated = stock.recruitment_age is None and not stock.by_year_class
    joined = stock.replace(
        at_age=source.at_age,
        stated_errors=None,
        catch_unit=source.catch_unit,
        recruitment_age=source.recruitment_age if unstated else stock.recruitment_age,
    )
    if not source.uncertainty and not source.stated_errors:
        return joined
    delays = {"ssb": 0, "recruitment": link(source).shift - link(joined).shift}
    uncertainty, scales = dict(stock.uncertainty), {}
    for quantity, delay in delays.items():
        own, theirs = getattr(stock, quantity), getattr(source, quantity)
        if own is None or theirs is None:
            continue
        factor = own / on_years(
            source.years + delay, np.where(theirs > 0, theirs, np.nan), stock.years
        )
        scales[quantity] = float(np.median(factor[factor > 0])) if (factor > 0).any() else np.nan
        if any(key.startswith(quantity) for key in stock.uncertainty):
            continue
        for key, series in source.uncertainty.items():
            if key.startswith(quantity):
                moved = on_years(source.years + delay, series, stock.years)
                uncertainty[key] = moved if key.endswith("cv") else moved * factor
    errors = source.stated_errors and _rescaled(source.stated_errors, scales, delays["recruitment"])
    return joined.replace(uncertainty=uncertainty, stated_errors=errors)


def _rescaled(errors: StatedErrors, scales: dict[str, float], delay: int) -> StatedErrors:
    """Where no year measures a series' scale, the source's unit is kept."""
    ssb, recruits = (
        float(np.nan_to_num(scales.get(key, 1), nan=1)) for key in ("ssb", "recruitment")
    )
    forecast = errors.forecast
    if forecast:
        years = forecast.years

        def relisted(series: Floats) -> Floats:
            return recruits * on_years(years + delay, series, years)

        forecast = forecast.replace(
            ssb=ssb * forecast.ssb,
            ssb_sd=ssb * forecast.ssb_sd,
            recruitment=relisted(forecast.recruitment),
            recruitment_sd=relisted(forecast.recruitment_sd),
        )
    return errors.replace(ssb=None if errors.ssb is None else ssb * errors.ssb, forecast=forecast)
