"""Each forecast year's biology and fishery: the file's own for that year, or else recent means."""

from dataclasses import dataclass

import numpy as np

from engine.advice.settings import AdviceSettings
from engine.at_age import AtAge
from engine.errors import InputError
from engine.projection import assessed
from engine.projection.basis import Basis
from engine.projection.dynamics import Conditions
from engine.projection.settings import ends
from engine.records import Floats, Mask
from engine.years import spell_years

PARTS = ("landed_fraction", "landings_weight", "discards_weight")
_OF_THE_CATCH = ("catch_weight", "selectivity", *PARTS)


@dataclass(frozen=True, eq=False)
class YearInputs:
    """One year. The landed shares are columns by age: of the catch in numbers, and in weight."""

    conditions: Conditions
    landed_numbers: Floats
    landed_weight: Floats
    # The quantities that the file gave for this year, as `AtAge` names them.
    given: tuple[str, ...]


def forecast_inputs(basis: Basis, settings: AdviceSettings, years: int) -> tuple[YearInputs, ...]:
    """From the first projected year on. Past the file's last future year, that one is held."""
    at_age = basis.linkage.at_age
    if settings.discard_rate and at_age.landed_fraction is not None:
        raise InputError(
            "the discard rate is for an assessment of landings alone, but this one has discards."
        )
    usual, held, inputs = _recent_means(basis), dict[str, Floats](), []
    start = basis.first_year - int(at_age.years[0])
    is_assessed = start < len(at_age.years) and not np.isnan(at_age.numbers[start, 1:]).any()
    for row in range(start, start + years):
        own = _given(at_age, row)
        if row == start and is_assessed:
            # An assessment's year with no F has no catch to weigh, unless a forecast is set up.
            set_up = settings.future_inputs and ("selectivity" in own or _given(at_age, row + 1))
            given = {name: own[name] for name in own if set_up or name not in _OF_THE_CATCH}
        else:
            given = held = _over(held, own) if settings.future_inputs else {}
        values = _over(usual, given)
        year = int(at_age.years[0]) + row
        inputs.append(_year(basis, year, values, tuple(given), settings.discard_rate or 0))
    return tuple(inputs)


def ages_within(at_age: AtAge, span: tuple[int, int]) -> Mask:
    """Which ages are in the span."""
    return np.asarray((at_age.ages >= span[0]) & (at_age.ages <= span[1]))


def discard_ages(basis: Basis, settings: AdviceSettings) -> tuple[int, int]:
    """The ages over which F of discards is averaged."""
    if not settings.discard_ages:
        return basis.fishery.ages
    at_age, (first, last) = basis.linkage.at_age, ends(settings.discard_ages)
    if ages_within(at_age, (first, last)).sum() != last - first + 1:
        raise InputError(
            f"F of discards cannot be the mean of ages {first}-{last}: the ages are "
            f"{spell_years(at_age.ages)}."
        )
    return first, last


def _given(at_age: AtAge, row: int) -> dict[str, Floats]:
    return {
        name: matrix[row]
        for name in (*assessed.BIOLOGY, "selectivity", *PARTS)
        if row < len(at_age.years)
        and (matrix := getattr(at_age, name)) is not None
        and not np.isnan(matrix[row]).all()
    }


def _over(below: dict[str, Floats], above: dict[str, Floats]) -> dict[str, Floats]:
    return below | {
        name: np.where(np.isnan(values), below.get(name, np.nan), values)
        for name, values in above.items()
    }


def _recent_means(basis: Basis) -> dict[str, Floats]:
    at_age, years = basis.linkage.at_age, basis.biology_years
    rows = years - at_age.years[0]
    means, _ = assessed.mean_biology(at_age, f"{years[0]}-{years[-1]}", int(rows[-1]))
    for name in PARTS:
        if (matrix := getattr(at_age, name)) is not None:
            known = matrix[rows] > 0 if name.endswith("weight") else ~np.isnan(matrix[rows])
            total, count = np.where(known, matrix[rows], 0).sum(axis=0), known.sum(axis=0)
            means[name] = total / np.where(count > 0, count, np.nan)
    return means | {"selectivity": _recent_pattern(basis)}


def _recent_pattern(basis: Basis) -> Floats:
    """Groups take it from F as it was assessed, even where they correct the last year's."""
    as_assessed, years = basis.stock.at_age, basis.fishery.years
    if as_assessed is None or not basis.fishery.recent_f or len(years) == 0:
        return basis.fishery.selectivity
    return np.asarray(as_assessed.f[years - as_assessed.years[0]].mean(axis=0))


def _year(
    basis: Basis, year: int, values: dict[str, Floats], given: tuple[str, ...], discard_rate: float
) -> YearInputs:
    at_age, pattern = basis.linkage.at_age, values["selectivity"]
    level = pattern[ages_within(at_age, basis.fishery.ages)].mean()
    if not level > 0:
        first, last = basis.fishery.ages
        raise InputError(f"the selectivity given for {year} is zero at ages {first}-{last}.")

    def part(name: str, otherwise: Floats | float) -> Floats:
        known = values.get(name, np.full(len(pattern), np.nan))
        return np.where(np.isnan(known), otherwise, known)

    weight, fraction = values["catch_weight"], part("landed_fraction", 1.0)
    landed, whole = weight, weight
    if "landed_fraction" in values:
        landed = fraction * part("landings_weight", weight)
        whole = landed + (1 - fraction) * part("discards_weight", weight)
    share = np.divide(landed, whole, out=np.ones(len(whole)), where=whole > 0)
    # A catch weight that is given alone stands, and is split as recent catches were.
    if "catch_weight" in given and {"landings_weight", "discards_weight"}.isdisjoint(given):
        whole = weight
    biology = {name: values[name] for name in assessed.BIOLOGY}
    biology["catch_weight"] = whole / (1 - discard_rate)
    return YearInputs(
        assessed.conditions(biology, pattern / level),
        fraction[:, None],
        (share * (1 - discard_rate))[:, None],
        given,
    )
