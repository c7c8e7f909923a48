"""Make a stock ready to project: its start, its recent conditions, and the doubt about it."""

from dataclasses import replace

import numpy as np

from engine.at_age import AtAge
from engine.checks import require_analysable
from engine.doubt.learned import LEARNED
from engine.doubt.pattern import RevisionPattern
from engine.errors import InputError
from engine.projection import assessed, harvest
from engine.projection.basis import Basis
from engine.projection.changing_biology import changing_biology
from engine.projection.doubt import doubt_about
from engine.projection.dynamics import survivors
from engine.projection.linkage import Linkage, link
from engine.projection.opening import Opening
from engine.projection.references import references
from engine.projection.retrospective import correct
from engine.projection.settings import ProjectionSettings
from engine.projection.starting import starting_doubt
from engine.records import Floats
from engine.stock import Stock
from engine.years import spell_years


def prepare(
    stock: Stock,
    settings: ProjectionSettings,
    pattern: RevisionPattern = LEARNED,
    needs_series: bool = True,
) -> Basis:
    """Raises `InputError`, naming the stock, if it cannot be projected with these settings.

    Typed recruitment `needs_series` of neither recruitment nor SSB.
    """
    if needs_series:
        require_analysable(stock)
    try:
        basis = _prepare(stock, settings, pattern)
        _check_years(basis)
    except InputError as error:
        raise InputError(f"{stock.name}: {error}") from None
    return basis


def _prepare(stock: Stock, settings: ProjectionSettings, pattern: RevisionPattern) -> Basis:
    linkage = link(stock)
    opening, last = _opening_and_last_rows(stock, linkage)
    uncorrected, filled = linkage.at_age, assessed.filled_biology(linkage.at_age)
    correction = correct(stock, uncorrected, last, filled["m"][last], settings)
    at_age, notes = correction.at_age, [*linkage.notes, *correction.notes]
    linkage = replace(linkage, at_age=at_age)
    start = last + int(assessed.fished_rows(at_age)[last])
    first_year = int(at_age.years[0]) + start
    deviations = assessed.survival_deviations(at_age, filled["m"])
    fishery = assessed.recent_fishery(at_age, settings.selectivity_years, settings.fbar_ages, last)
    biology, biology_years = assessed.mean_biology(at_age, settings.biology_years, last)
    first = future = assessed.conditions(biology, fishery.selectivity)

    lead_in = []
    for row in range(opening, start):
        year, f = assessed.assessed_year(at_age, filled, row)
        deviation = deviations[row][:, None] if row > opening else 1.0
        lead_in.append((replace(year, deviation=deviation), harvest.fixed_f(f)))
    if start == last:
        notes.append(f"The assessment has no F for {first_year}, so the projection starts then.")
        first = assessed.conditions(_as_given(at_age, last, biology), fishery.selectivity)
    stated = assessed.stated_future(at_age, start, biology) if settings.has_usual_biology else []
    given = [assessed.conditions(year, fishery.selectivity) for year in stated]
    if given and start == last:
        given.insert(0, first)
    if opening < last:
        notes.append(
            f"The recruitment of {spell_years(at_age.years[opening + 1 : last + 1])} was assumed "
            "or is missing, so each method draws it afresh."
        )
    numbers, as_assessed = (
        _starting_numbers(each, last, filled["m"][last]) for each in (at_age, uncorrected)
    )
    per_fish = [*given, first][0].ssb_at_age(np.ones((1, 1)), np.full((1, 1), fishery.recent_f))[
        :, 0
    ]
    at_start = Opening(stock, linkage, first_year, numbers, per_fish, drawn=start - opening)
    errors = starting_doubt(at_start, settings, at_start.change_from(as_assessed), pattern)
    past = {name: matrix[: last + 1] for name, matrix in filled.items()}
    varies = settings.uncertainty == "history"
    changes = changing_biology(past, biology, len(biology_years)) if varies else None
    carried = deviations[last][:, None] if opening < start == last else 1.0
    ssb = at_age.ssb() if stock.ssb is None else stock.ssb
    if not (ssb > 0).any() and start == last:
        ssb = np.array([numbers @ per_fish])
    return Basis(
        stock=stock,
        settings=settings,
        linkage=linkage,
        fishery=fishery,
        references=references(stock, settings, ssb, future, at_age.plus_group),
        opening_numbers=at_age.numbers[opening][:, None],
        lead_in=tuple(lead_in),
        first_year=first_year,
        first=replace(first, deviation=carried),
        future=future,
        biology_years=biology_years,
        given=tuple(given),
        doubt=doubt_about(
            errors, at_age, range(opening, start), fishery, changes, settings, stock.assumption
        ),
        notes=(*notes, *assessed.departures(at_age, deviations)),
    )


def _opening_and_last_rows(stock: Stock, linkage: Linkage) -> tuple[int, int]:
    """The last row with estimated recruits that F joins to the last row with numbers; and that."""
    at_age = linkage.at_age
    counted = ~np.isnan(at_age.numbers[:, 1:]).any(axis=1)
    if not counted.any():
        raise InputError("no year has numbers at every age.")
    opening = last = int(np.flatnonzero(counted)[-1])
    missing = np.isnan(at_age.numbers[:, 0])
    assumed = missing | np.isin(at_age.years - linkage.shift, stock.assumed_years)
    joined = counted & assessed.fished_rows(at_age)
    while opening > 0 and assumed[opening] and joined[opening - 1]:
        opening -= 1
    if missing[opening]:
        raise InputError(
            f"the number at age {at_age.ages[0]} is missing in {at_age.years[opening]}."
        )
    return opening, last


def _starting_numbers(at_age: AtAge, last: int, m: Floats) -> Floats:
    """The survivors of the last year with numbers, or those numbers if it has no F."""
    if not assessed.fished_rows(at_age)[last]:
        return np.asarray(at_age.numbers[last])
    return survivors(at_age.numbers[last], at_age.f[last] + m, at_age.plus_group)


def _as_given(at_age: AtAge, row: int, otherwise: dict[str, Floats]) -> dict[str, Floats]:
    given = {name: getattr(at_age, name)[row] for name in otherwise}
    # A year with no F has no catch to weigh.
    given["catch_weight"] = otherwise["catch_weight"]
    return {name: np.where(np.isnan(given[name]), otherwise[name], given[name]) for name in given}


def _check_years(basis: Basis) -> None:
    for title, year in (("advice", basis.advice_year), ("target", basis.target_year)):
        if year not in basis.years:
            raise InputError(
                f"the {title} year {year} is outside the projection, {spell_years(basis.years)}."
            )
    if basis.target_year < basis.advice_year:
        raise InputError(f"the target year comes before the advice year, {basis.advice_year}.")
