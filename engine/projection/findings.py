"""What a projection says, and what it assumed, in plain words."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from engine.forecast import OK
from engine.projection.basis import Basis
from engine.projection.project import Projection
from engine.projection.references import Point
from engine.years import spell_years

# Gaps between the highest and lowest median SSB, as shares of the highest, that earn each word.
SLIGHT, LARGE = 0.1, 0.3
# A gap in risk that would change the advice, whatever the medians.
LARGE_RISK = 0.2


def amount(value: float) -> str:
    """Three significant digits, written out."""
    rounded = float(f"{value:.3g}")
    return f"{rounded:,.0f}" if 100 <= abs(rounded) < 1e15 else f"{rounded:.3g}"


def chance(probability: float) -> str:
    """A percentage that never rounds a possible thing to 0% or 100%."""
    if 0 < probability < 0.005 or 0.995 <= probability < 1:
        return "under 1%" if probability < 0.5 else "over 99%"
    return f"{probability:.0%}"


def between(values: Sequence[float], spell: Callable[[float], str] = amount) -> str:
    """The lowest to the highest, or the one value if they read alike."""
    return " to ".join(dict.fromkeys([spell(min(values)), spell(max(values))]))


def method_dependence(basis: Basis, projections: Sequence[Projection]) -> str:
    """One sentence on how much the advice depends on the recruitment method."""
    made = [each for each in projections if each.status == OK]
    if not made:
        return "No method could be projected."
    year, advice, unit = basis.target_year, basis.advice_year, f" {basis.stock.ssb_unit}".rstrip()
    ssb = [float(np.median(each.during("ssb", year))) for each in made]
    catch = [float(np.median(each.during("catch", advice))) for each in made]
    risk = [float(np.mean(each.during("ssb", year) < basis.references.blim.value)) for each in made]
    facts = (
        f"median SSB in {year} is {between(ssb)}{unit}, the risk of being below Blim then is "
        f"{between(risk, chance)}, and the median catch in {advice} is {between(catch)}{unit}"
    )
    if len(made) == 1:
        return f"One method cannot show how much the advice depends on it: with this one, {facts}."
    gap = np.ptp(ssb) / max(*ssb, 1e-300)
    strong = gap > LARGE or np.ptp(risk) > LARGE_RISK
    degree = "strongly" if strong else "somewhat" if gap > SLIGHT else "little"
    verdict = f"The advice depends {degree} on the recruitment method"
    return f"{verdict}: across {len(made)} methods, {facts}."


def unmet_catches(table: pd.DataFrame) -> list[str]:
    """A warning for each stock and method of a `projection_table` with a catch not taken."""
    short = table[table["unmet"] > 0]
    return [
        f"With {method}, the catch asked for could not be taken in {spell_years(rows['year'])}, "
        f"on up to {chance(rows['unmet'].max()).removeprefix('under ')} of the paths."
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
    settings, fishery = basis.settings, basis.fishery
    exact = settings.start_numbers is None and not any(settings.start_cv)
    return [
        f"Biology is the mean of {spell_years(basis.biology_years)}, and selectivity of "
        f"{spell_years(fishery.years)}, when F ({f_name(basis)}) averaged {fishery.recent_f:.3g}.",
        *basis.notes,
        *["The starting numbers are taken as exact, so early risks are understated."] * exact,
    ]
