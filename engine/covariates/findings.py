"""What a stock's covariates cover and explain, in sentences."""

import math

import pandas as pd

from engine.covariates.ricker import CovariateRicker
from engine.gam.candidates import COHORT, SSB
from engine.gam.ensemble import Ensemble
from engine.numbers import amount, counted, p_value, percent

# A variable stands out when the data multiply the odds on the models that have it by this much.
_ODDS_RATIO = 5


def sentence(phrase: str, names: list[str]) -> str:
    """A phrase with a capital, unless it opens with one of the user's own names."""
    return phrase if phrase.startswith(tuple(names)) else phrase[:1].upper() + phrase[1:]


def coverage_finding(coverage: pd.DataFrame) -> str:
    """How many covariates are in use, and how well they cover the recruitment."""
    used = coverage[coverage["used"]]
    if used.empty:
        return "No covariate is in use." if len(coverage) else "This stock has no covariates yet."
    needed, short = used["years_needed"].iloc[0], used[used["missing"] != ""]
    if len(used) == 1:
        only = used.iloc[0]
        share = f"{only['years_covered']} of the" if len(short) else "all"
        return f"One covariate is in use: {only['covariate']} covers {share} {needed} recruitments."
    if short.empty:
        return f"The {len(used)} covariates in use cover all {needed} recruitments."
    worst = short.loc[short["years_covered"].idxmin()]
    return (
        f"Of {len(used)} covariates in use, {len(short)} {'have' if len(short) > 1 else 'has'} "
        f"missing years; {worst['covariate']} covers only {worst['years_covered']} of the {needed} "
        "recruitments."
    )


def ensemble_finding(ensemble: Ensemble, variables: pd.DataFrame) -> tuple[str, str]:
    """The variable that stands out most, covariates before SSB and the cohort, and the evidence."""
    weight, prior = variables["weight"], variables["prior_weight"]
    clear = variables[weight * (1 - prior) > _ODDS_RATIO * prior * (1 - weight)]
    outside = clear[~clear["variable"].isin([SSB, COHORT])]
    if len(outside):
        top = outside.iloc[0]
        name = next(c.name for c in ensemble.candidates.covariates if c.label == top["variable"])
        finding = (
            f"Recruitment is {'higher' if top['slope'] > 0 else 'lower'} when {name} is "
            f"high: the models that have it carry {percent(top['weight'])} of the weight."
        )
    else:
        words = {SSB: "SSB", COHORT: "a slow drift over the years"}
        own = " and ".join(words[name] for name in clear["variable"])
        lead = "No covariate stands out" if ensemble.candidates.covariates else "With no covariate"
        rest = f"the weight goes to {own}" if own else "no variable clearly beats the mean"
        finding = f"{lead}{':' if ensemble.candidates.covariates else ','} {rest}."
    years, best = ensemble.candidates.years, int(ensemble.weights.argmax())
    return finding, (
        f"{counted(len(ensemble.weights), 'model')} fitted to {len(years)} years from {years[0]} "
        f"to {years[-1]}. The best, {ensemble.formula(best)}, has "
        f"{percent(ensemble.weights[best])} of the weight. Weight measures fit; only a "
        "backtest shows skill."
    )


def ricker_finding(fit: CovariateRicker) -> tuple[str, str]:
    """The effect in plain words, for a step of a size that the covariate really takes."""
    name, (low, high) = fit.covariate.name, fit.interval
    step = math.log(2) if fit.covariate.log else 10.0 ** round(math.log10(fit.values.std()) + 0.2)
    change = "doubling" if fit.covariate.log else f"rise of {step:g} {fit.covariate.unit}".rstrip()
    size = math.expm1(fit.effect * step)
    effect = f"{percent(abs(size))} {'more' if size > 0 else 'less'} recruitment"
    finding = f"Each {change} {'of' if fit.covariate.log else 'in'} {name} goes with {effect}"
    finding += ", but that could be chance." if low <= 0 <= high else "."
    return finding, (
        f"The effect on log recruitment is {amount(fit.effect)} a unit of {fit.covariate.label} "
        f"(95% interval {amount(low)} to {amount(high)}; {p_value(fit.p_value)}), in a Ricker "
        f"curve fitted to {len(fit.years)} years. Autocorrelation would widen the interval."
    )
