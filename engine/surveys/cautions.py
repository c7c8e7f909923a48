"""What a user should know of a stock's indices before trusting a forecast that uses them."""

from collections.abc import Iterator

import numpy as np

from engine.numbers import fixed
from engine.stock import Stock
from engine.surveys.indices import MIN_PAIRS, SurveyIndex
from engine.years import on_years

MAX_SHIFT = 5
# Year classes are plainly misplaced when moving them makes yearly changes correlate this well,
# and by this much better than they do.
SHIFTED_CORRELATION, SHIFTED_GAIN = 0.4, 0.3
MIN_CHANGES = 15
LONG_GAP = 10


def survey_cautions(stock: Stock) -> Iterator[str]:
    """Sentences without their capital, as the data check gives them."""
    indices = [each for each in stock.surveys.indices if each.used] if stock.surveys else []
    if not indices:
        return
    aged = any(each.age is not None for each in indices)
    if aged and stock.recruitment_age is None and not stock.by_year_class:
        yield (
            "no recruitment age is stated, so survey indices are matched to recruits of age 0. "
            "Set the recruitment age if that is wrong."
        )
    estimated = stock.years[stock.usable]
    if all(np.isin(each.year_classes + stock.lag, estimated).sum() < MIN_PAIRS for each in indices):
        yield f"no survey index shares {MIN_PAIRS} year classes with the assessment to learn from."
        return
    for each in indices:
        if len(each.years) > 1 and each.years[-1] - each.years[-2] > LONG_GAP:
            yield f"{each.label} jumps from {each.years[-2]} to {each.years[-1]}. Is it mistyped?"
    agreement = {
        shift: _agreement(stock, indices, shift) for shift in range(-MAX_SHIFT, MAX_SHIFT + 1)
    }
    best = max(agreement, key=lambda shift: agreement[shift])
    if agreement[best] >= max(SHIFTED_CORRELATION, agreement[0] + SHIFTED_GAIN):
        yield (
            f"the survey indices follow recruitment best if it is listed at age {stock.lag + best} "
            f"(correlation of yearly changes {fixed(agreement[best])}), not {stock.lag} "
            f"({fixed(agreement[0])}). Check the recruitment age and the surveys' ages."
        )


def _agreement(stock: Stock, indices: list[SurveyIndex], shift: int) -> float:
    """The mean correlation of yearly changes in each index and in log recruitment."""
    years, log_recruitment = stock.years[stock.usable], np.log(stock.recruitment[stock.usable])
    found, counts = [], []
    for each in indices:
        kept = (each.values > 0) | each.logged
        logs = each.values if each.logged else np.log(each.values[kept])
        index = on_years(each.year_classes[kept] + stock.lag + shift, logs, stock.years)
        changes = np.diff([index, on_years(years, log_recruitment, stock.years)])
        changes = changes[:, ~np.isnan(changes).any(axis=0)]
        if changes.shape[1] >= MIN_CHANGES and (changes.std(axis=1) > 0).all():
            found.append(np.corrcoef(changes)[0, 1])
            counts.append(changes.shape[1])
    return float(np.average(found, weights=counts)) if found else 0.0
