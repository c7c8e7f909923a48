"""The working groups' rules: typed values, a geometric mean, or resampling a span of years."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, repeat

import numpy as np
from numpy.random import Generator

from engine.assumption import FEWEST_ESTIMATES, GROUP, RuleSettings
from engine.errors import FitError
from engine.forecasters import pools
from engine.forecasters.contract import Family, Method, Model, Need, Paths, Source
from engine.forecasters.parts import centre_plus, level, normal
from engine.forecasters.settings import MethodSettings
from engine.history import History
from engine.numbers import brief, fixed, spoken
from engine.years import spell_years

# Enough for a group to recognise its own number.
_DIGITS = 6
# A typed value this many times beyond every estimate is likely to be in another unit.
_FAR = 20
_SPAN_SETTINGS = ("recruitment_years", "drop_last", "replace_last")
_SPAN_STANDS = "The span stands for the future, whatever the SSB, and years are independent."
_SPAN_MOVES = "In a backtest the span moves back with the origin."


def replaced_years(history: History, rule: RuleSettings) -> int:
    """How many years before the origin the paths begin, to stand in for the last estimates."""
    years = history.observed_years
    if rule.replace_last > max(0, len(years) - FEWEST_ESTIMATES):
        raise FitError(f"cannot replace the last {rule.replace_last} of {len(years)} estimates")
    return history.origin - int(years[-1 - rule.replace_last])


def span_pool(history: History, rule: RuleSettings) -> pools.Pool:
    """The estimates in the span. At a past origin, typed years move back as far as it has.

    A span with no last year of its own ends before the estimates that are replaced.
    """
    span, years, origin = rule.span, history.observed_years, history.origin
    back, replaced = history.years_back, replaced_years(history, rule)
    first = int(years[0]) if span.first is None else span.first - back
    if span.latest is not None:
        first = origin - span.latest + 1
    if span.last is None:
        last = origin - max(rule.drop_last, replaced)
    else:
        last = span.last - back - rule.drop_last
    within = (years >= first) & (years <= last)
    if within.sum() < FEWEST_ESTIMATES:
        dropped = f" with the last {rule.drop_last} dropped" if rule.drop_last else ""
        raise FitError(
            f"needs {FEWEST_ESTIMATES} estimates in the recruitment years ({str(span) or 'all'}"
            f"{dropped}) and has {within.sum()}: the estimates are of {years[0]}-{origin}"
        )
    return pools.Pool(years[within], history.observed[within])


def _stated(
    model: Model, medians: tuple[float, ...], history: History, rule: RuleSettings
) -> Model:
    """With its exact medians, and the estimates that it replaces."""
    replaced, summary = replaced_years(history, rule), model.summary
    if replaced:
        years = history.observed_years[-rule.replace_last :]
        summary += f" It replaces the assessment's recruitment of {spell_years(years)}."
    return replace(model, summary=summary, medians=medians, replaced=replaced)


def _fit_fixed(history: History, settings: MethodSettings) -> Model:
    values = settings.recruitment_values
    if not values:
        raise FitError("needs recruitment values")

    def years(draws: int, _rng: Generator) -> Iterator[Paths]:
        return (np.full(draws, np.log(value)) for value in chain(values, repeat(values[-1])))

    first = history.origin + 1 - replaced_years(history, settings)
    typed = [f"{brief(value, 9)} in {first + n}" for n, value in enumerate(values)]
    model = centre_plus(level(0), years, f"Fixed at {spoken(typed)} and after, with no spread.")
    low, high = np.exp([history.observed.min(), history.observed.max()])
    for value in values:
        if not low / _FAR < value < high * _FAR:
            caution = (
                f"The typed recruitment {brief(value, 9)} is far outside the estimates, "
                f"{brief(low)} to {brief(high)}. Is it in the stock's unit, with no thousands mark?"
            )
            model = replace(model, caution=caution)
    return _stated(model, values, history, settings)


FIXED = Method(
    key="fixed",
    label="Typed values",
    family=Family.RULE,
    source=Source.ICES,
    fit=_fit_fixed,
    idea="Recruitment is the value that you type, or one for each year.",
    equation="R[t] = the value typed for year t, or else the last one",
    assumptions="The values are certain, so risks leave out all variation in recruitment. They "
    "were not known in the past, so they cannot be backtested.",
    settings=("recruitment_values", "replace_last"),
)


def _fit_geomean(history: History, settings: MethodSettings) -> Model:
    pool = span_pool(history, settings)
    mean, sd = float(pool.log_recruitment.mean()), float(pool.log_recruitment.std(ddof=1))

    def years(draws: int, rng: Generator) -> Iterator[Paths]:
        while True:
            # Centred, so that the median of the draws is the group's number at any seed.
            z = normal(draws, rng)
            yield sd * (z - np.median(z))

    geomean = float(np.exp(mean))
    summary = f"Geometric mean of {pool}: {brief(geomean, _DIGITS)}; log sd {fixed(sd)}."
    return _stated(centre_plus(level(mean), years, summary), (geomean,), history, settings)


GEOMEAN = Method(
    key="geomean",
    label="Geometric mean of a span",
    family=Family.RULE,
    source=Source.ICES,
    fit=_fit_geomean,
    idea="The geometric mean of the years that you choose, with their spread.",
    equation="x[t] = mean(x in span) + e[t],  e ~ N(0, sd(x in span)²)",
    assumptions=f"{_SPAN_STANDS} {_SPAN_MOVES}",
    departures="Groups use the one number, and so does a deterministic projection here. The paths "
    "scatter about it, since a risk or a backtest needs a spread.",
    settings=_SPAN_SETTINGS,
)


def _fit_resample(history: History, settings: MethodSettings) -> Model:
    pool = span_pool(history, settings)
    x = pool.log_recruitment
    median = float(np.median(np.exp(x)))
    summary = (
        f"Resampled from {pool}, whose median is {brief(median, _DIGITS)} and geometric mean "
        f"{brief(np.exp(x.mean()), _DIGITS)}."
    )
    model = centre_plus(level(0), pools.drawn(pools.equally(x)), summary)
    return _stated(model, (median,), history, settings)


RESAMPLE = Method(
    key="resample",
    label="Resampling of a span",
    family=Family.RULE,
    source=Source.ICES,
    fit=_fit_resample,
    idea="Each future year repeats one of the years that you choose, picked at random.",
    equation="R[t] = R[i],  i equally likely to be any year of the span",
    assumptions=f"{_SPAN_STANDS} {_SPAN_MOVES}",
    departures="A deterministic projection uses the median of the span.",
    settings=_SPAN_SETTINGS,
)

RULES = {method.key: method for method in (GEOMEAN, RESAMPLE, FIXED)}


def _fit_group(history: History, _settings: MethodSettings) -> Model:
    if history.assumption is None:
        raise FitError("needs an assumption saved with the stock")
    own = MethodSettings(**history.assumption.rule_settings())
    return RULES[history.assumption.method].fit(history, own)


GROUPS_OWN = Method(
    key=GROUP,
    label="The group's assumption",
    family=Family.RULE,
    source=Source.ICES,
    fit=_fit_group,
    idea="What the stock's working group uses now, as it is saved with the stock.",
    equation="That of the rule that is saved",
    assumptions="It keeps its own settings, whatever is chosen for the other methods.",
    needs=(Need.ASSUMPTION,),
)
