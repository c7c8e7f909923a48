"""What a projection says, and what it assumed, in plain words."""

from collections.abc import Callable, Collection, Sequence
from functools import partial

import numpy as np
import pandas as pd

from engine.forecast import OK
from engine.forecasters.registry import METHODS
from engine.numbers import amount, between, brief, counted, percent, risk
from engine.projection.basis import Basis
from engine.projection.project import Projection
from engine.projection.references import Point
from engine.years import spell_years

# Gaps between the highest and lowest median SSB, as shares of the highest, that earn each word.
SLIGHT, LARGE = 0.1, 0.3
# A gap in risk that would change the advice, whatever the medians.
LARGE_RISK = 0.2
ALL_FLAGGED = "Every method is flagged, so none of these numbers should be used for advice."


def risk_against(basis: Basis) -> Callable[[float], str]:
    """How this projection's risks are written: never rounded onto the accepted one."""
    return partial(risk, limit=basis.settings.risk)


def left_out(flagged: int) -> str:
    """The sentence, after a space, that a headline owes to the methods it does not count."""
    if not flagged:
        return ""
    return f" That leaves out {counted(flagged, 'flagged method')}."


def method_dependence(
    basis: Basis, projections: Sequence[Projection], flagged: Collection[str] = ()
) -> str:
    """How much the advice depends on the recruitment method, among those not `flagged`."""
    made = [each for each in projections if each.status == OK and each.method not in flagged]
    if not made:
        return ALL_FLAGGED if flagged else "No method could be projected."
    year, advice, unit = basis.target_year, basis.advice_year, f" {basis.stock.ssb_unit}".rstrip()
    ssb = [float(np.median(each.during("ssb", year))) for each in made]
    catch = [float(np.median(each.during("catch", advice))) for each in made]
    risks = [
        float(np.mean(each.during("ssb", year) < basis.references.blim.value)) for each in made
    ]
    caught = f"{between(catch)} {basis.stock.unit_of_catch}".rstrip()
    facts = (
        f"median SSB in {year} is {between(ssb)}{unit}, the risk of being below Blim then is "
        f"{between(risks, risk_against(basis))}, and the median catch in {advice} is "
        f"{caught}.{left_out(len(flagged))}"
    )
    if len(made) == 1:
        return f"One method cannot show how much the advice depends on it: with this one, {facts}"
    gap = np.ptp(ssb) / max(*ssb, 1e-300)
    strong = gap > LARGE or np.ptp(risks) > LARGE_RISK
    decides = min(risks) <= basis.settings.risk < max(risks)
    degree = "strongly" if strong else "somewhat" if gap > SLIGHT or decides else "little"
    verdict = f"The advice depends {degree} on the recruitment method"
    return f"{verdict}: across {len(made)} methods, {facts}"


def unmet_catches(table: pd.DataFrame) -> list[str]:
    """A warning for each stock and method of a `projection_table` with a catch not taken."""
    short = table[table["unmet"] > 0]
    labels = {key: method.label for key, method in METHODS.items()}
    return [
        f"With {labels.get(method, method)}, the catch asked for could not be taken in "
        f"{spell_years(rows['year'])}, on up to {risk(rows['unmet'].max())} of the paths."
        for (_, method), rows in short.groupby(["stock", "method"], sort=False)
    ]


def stand_ins(points: Sequence[Point]) -> list[str]:
    """A warning about the reference points that nobody stated, if there are any."""
    each = [f"{p.name} is {amount(p.value)} ({p.stand_in})" for p in points if p.stand_in]
    return [f"Not given, so stand-ins are used: {'; '.join(each)}."] if each else []


def f_name(basis: Basis) -> str:
    """What F is the mean of: "ages 2-4"."""
    first, last = basis.fishery.ages
    return f"age {first}" if first == last else f"ages {first}-{last}"


def assumptions(basis: Basis) -> list[str]:
    """What the projection rests on."""
    fishery = basis.fishery
    return [
        f"Biology is the mean of {spell_years(basis.biology_years)}, and selectivity of "
        f"{spell_years(fishery.years)}, when F ({f_name(basis)}) averaged "
        f"{brief(fishery.recent_f)}.",
        *_stated_biology(basis),
        *basis.notes,
        *basis.doubt.start.notes,
    ]


def _stated_biology(basis: Basis) -> list[str]:
    if not basis.given:
        return []
    at_age = basis.linkage.at_age
    return [
        f"The file's own biology for {spell_years(at_age.years[at_age.future])} takes the place of "
        "that mean, and its last year is held. Choose the biology years to use a mean instead."
    ]


def recruitment_matters(spread: pd.DataFrame) -> str:
    """When one method's recruitment becomes the largest part of the doubt about SSB."""
    shares = spread.pivot(index="year", columns="source", values="share").dropna()
    leading = shares.index[shares["recruitment"] >= shares.max(axis=1)]
    if shares.empty:
        return "SSB is the same on every path."
    if leading.empty:
        last = f"{percent(shares['recruitment'].iloc[-1])} in {shares.index[-1]}"
        return f"Recruitment is never the largest part of the doubt: {last}."
    return f"Recruitment becomes the largest part of the doubt in {leading[0]}."
