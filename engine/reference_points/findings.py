"""What the reference points come to, what they assume, and where not to trust them."""

from collections.abc import Iterator, Sequence

import numpy as np

from engine.curves.appraisal import SIGNIFICANCE
from engine.forecast import OK
from engine.history import History
from engine.numbers import amount, between, brief, fixed, p_value, percent
from engine.reference_points.assumptions import Estimate
from engine.reference_points.blim import TYPES
from engine.reference_points.schedules import LongRun
from engine.reference_points.settings import CURRENT_REGIME, ReferencePointSettings
from engine.regimes.null import step_test
from engine.regimes.settings import RegimeSettings
from engine.stock import Stock
from engine.years import spell_years

# Points that stay within this ratio of each other do not depend on the assumption.
LITTLE = 1.1
FEW_PAIRS = 15
# Blim is seldom more than this share of the unfished SSB.
HIGH_LIMIT = 0.5
# A long-run SSB this many times the highest on record rests on the curve alone.
FAR_BEYOND = 1.5
# A regime whose parents were under this share of the earlier ones may be of their making.
DEPLETED = 2 / 3


def headline(stock: Stock, estimates: Sequence[Estimate]) -> list[str]:
    """The first assumption's FMSY and Blim, and then how far the others move them."""
    working = [each for each in estimates if each.status == OK]
    if not working:
        reason = f"No stock-recruit curve can be fitted: {estimates[0].status}."
        return ["Only the points that need no curve can be given.", reason]
    first, *others = working
    points = first.points
    fmsy = f"FMSY is {_fmsy(first)}"
    blim = f"Blim is {amount(points['blim'])} {stock.ssb_unit}".rstrip()
    if not others:
        return [f"{fmsy} and {blim}.", f"Recruitment assumption: {first.assumption.label.lower()}."]
    fs, blims = ([e.points[key] for e in working if e.points[key] >= 0] for key in ("fmsy", "blim"))
    matters = len(fs) < len(working) or any(max(v) > LITTLE * min(v) for v in (fs, blims))
    verdict = (
        "but the recruitment assumption matters"
        if matters
        else "under any of the recruitment assumptions"
    )
    spread = f"FMSY is {between(fs, lambda f: amount(f, 2))}, and " if fs else ""
    detail = f"Across {len(working)} assumptions {spread}Blim is {between(blims)}."
    regimes = [each for each in others if each.assumption.key == CURRENT_REGIME]
    return [f"{fmsy} and {blim}, {verdict}.", detail, *(_moved(first, each) for each in regimes)]


def _fmsy(estimate: Estimate) -> str:
    fmsy = estimate.points["fmsy"]
    if np.isnan(fmsy):
        return "not defined"
    capped = " (capped by risk)" if fmsy == estimate.points["fp05"] else ""
    return f"{amount(fmsy, 2)}{capped}"


def _moved(whole: Estimate, regime: Estimate) -> str:
    change = regime.points["msy_proxy"] / whole.points["msy_proxy"] - 1
    level = f"{percent(abs(change))} {'higher' if change > 0 else 'lower'}"
    return (
        f"In the {regime.assumption.label.lower()}, FMSY is {_fmsy(regime)} and Blim is "
        f"{amount(regime.points['blim'])}"
        f"{f'; the MSY proxy is {level}' if np.isfinite(change) else ''}."
    )


def assumed(
    stock: Stock, long_run: LongRun, first: Estimate, settings: ReferencePointSettings
) -> Iterator[str]:
    """What every point rests on."""
    low, high = long_run.fishery.ages
    stated = settings.fbar_ages or long_run.linkage.at_age.fbar_ages
    ages = f"that of age {low}" if low == high else f"the mean over ages {low}-{high}"
    yield f"F is {ages}{'' if stated else ', the most fished, since no ages of F are stated'}."
    yield (
        f"Biology is that of {spell_years(long_run.biology_years)} and selectivity that of "
        f"{spell_years(long_run.fishery.years)}. Yield is "
        f"{'landings, without discards' if long_run.discards else 'the whole catch'}."
    )
    if first.suggested_type is None:
        return
    chosen = settings.stock_type or first.suggested_type
    pattern, rule = TYPES[first.suggested_type][0], TYPES[chosen][1]
    suggestion = f"The pairs suggest stock type {first.suggested_type}: {pattern}."
    if settings.blim:
        yield f"Blim was given. {suggestion} That gives {amount(first.points['blim_suggested'])}."
    elif settings.stock_type:
        yield f"Stock type {chosen} was chosen, so Blim is {rule}. {suggestion}"
    else:
        yield f"{suggestion} Blim is then {rule}. Judge that from the plot."
    yield f"Bpa is {fixed(first.points['bpa'] / first.points['blim'])} times Blim."
    yield from long_run.linkage.notes
    if stock.recruitment_age is None and not stock.by_year_class:
        yield "No recruitment age is stated, so recruits are paired with the SSB of their own year."


def cautions(
    stock: Stock, estimates: Sequence[Estimate], settings: ReferencePointSettings
) -> list[str]:
    """Each doubt once, after the assumptions that it applies to."""
    labels: dict[str, list[str]] = {}
    for each in estimates:
        for doubt in _doubts(stock, each, settings):
            labels.setdefault(doubt, []).append(each.assumption.label)
    return [
        f"{doubt[0].upper()}{doubt[1:]}"
        if len(names) == len(estimates)
        else f"{', '.join(names)}: {doubt}"
        for doubt, names in labels.items()
    ]


def _doubts(stock: Stock, estimate: Estimate, settings: ReferencePointSettings) -> Iterator[str]:
    if estimate.ices is None or stock.ssb is None:
        yield f"the points that need a stock-recruit curve are missing: {estimate.status}."
        return
    points, rule = estimate.points, estimate.ices.advice_rule
    if points["fp05"] == 0:
        yield "even with no fishing the risk of SSB below Blim is over 5%, so Fp05 is 0."
    elif np.isnan(points["fp05"]):
        yield f"the risk stays under 5% up to F = {brief(rule['f'].max())}, so there is no Fp05."
    if np.isnan(points["fmsy_uncapped"]):
        yield "median yield has no peak within the scan of F."
    if points["fmsy"] == points["fp05"]:
        yield "FMSY is capped at Fp05, since the F of the highest yield is too risky."
    if points["blim"] > HIGH_LIMIT * rule["ssb_q50"].iloc[0]:
        yield (
            "Blim is over half of the unfished SSB, so little fishing looks safe. Check Blim or "
            "the stock type, and the biology years."
        )
    if points["fp05"] > points["flim"]:
        yield "Fp05 is above Flim: it is safe only through the trigger or the curves' shape."
    if np.isnan(points["flim"]):
        yield "no F gives an even risk of SSB below Blim, so there is no Flim."
    if np.isnan(points["b0"]):
        yield "the best curve has no unfished equilibrium, so there is no B0 or steepness."
    if points["bmsy"] > FAR_BEYOND * np.nanmax(stock.ssb):
        yield (
            "SSB at FMSY is far above any on record, where neither the curve nor growth has "
            "been seen. Do not rely on BMSY and MSY."
        )
    if 0 < points["btrigger"] < points["blim"]:
        yield "the trigger that was given is below Blim."
    if settings.blim and not np.nanmin(stock.ssb) / 10 < settings.blim < 10 * np.nanmax(stock.ssb):
        yield "the Blim that was given is far from any SSB on record. Check its unit."
    if len(estimate.curves[0].pairs) < FEW_PAIRS:
        yield f"the curves rest on only {len(estimate.curves[0].pairs)} pairs."
    if first_year := estimate.assumption.first_year:
        yield from _regime_doubts(History.of(stock), first_year, settings.seed)


def _regime_doubts(history: History, first_year: int, seed: int) -> Iterator[str]:
    _, p = step_test(history, RegimeSettings(seed=seed))
    if p > SIGNIFICANCE:
        yield f"the series shows no shift beyond what chance often gives ({p_value(p)})."
    pairs, x = history.pairs, history.pairs.log_recruitment
    since = pairs.years >= first_year
    if since.all() or x[since].mean() >= x[~since].mean():
        return
    if np.median(pairs.ssb[since]) < DEPLETED * np.median(pairs.ssb[~since]):
        yield (
            "SSB was also low in those years, and may be why recruitment was. Points from them "
            "alone would then take a depleted stock as normal."
        )
