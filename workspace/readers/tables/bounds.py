"""The columns that give the uncertainty of recruitment and SSB."""

from collections.abc import Mapping, Sequence

from engine.assessment.replicates import bound_of_95
from engine.numbers import level
from engine.records import Floats
from workspace.readers.collector import Collector
from workspace.readers.tables import details
from workspace.readers.tables.table import Table

USUAL_TAIL = 0.025


def spread_columns(table: Table, chosen: Mapping[int, str]) -> dict[str, int]:
    """Those of the `chosen` columns, under the names that `Stock.uncertainty` gives them."""
    meanings = table.meanings
    bare = {n for n, meaning in enumerate(meanings) if meaning.spread and not meaning.role}
    # A bare "Low" follows its quantity, unless the table runs Low, Recruitment, High.
    low_leads = bool(bare) and all(n in bare for n in range(min(bare), min(chosen)))
    low_leads = low_leads and min(bare) < min(chosen)
    spreads: dict[str, int] = {}
    # Of several quantiles on one side, the nearest to the bound of 95% is kept.
    for column in sorted(range(len(meanings)), key=lambda n: abs(meanings[n].tail - USUAL_TAIL)):
        meaning = meanings[column]
        if not meaning.spread or meaning.derived or column in chosen:
            continue
        if meaning.role:
            same = (meaning.role, meaning.rest)
            owner = next((n for n in chosen if (meanings[n].role, meanings[n].rest) == same), -1)
        else:
            owner, step = column, 1 if low_leads and meaning.spread == "low" else -1
            while owner in bare:
                owner += step
        # Errors beside a logarithm are on its scale.
        if owner in chosen and (meaning.role or not meanings[owner].logarithm):
            spreads.setdefault(f"{chosen[owner]}_{meaning.spread}", column)
    return spreads


def uncertainty(
    table: Table,
    spreads: Mapping[str, int],
    rows: Sequence[int],
    centres: Mapping[str, Floats | None],
    found: Collector,
) -> dict[str, Floats]:
    """The series of `spreads`, with bounds of any other width moved to those of 95%."""
    series = details.uncertainty(table, spreads, rows, found)
    for key, values in series.items():
        tail, centre = table.meanings[spreads[key]].tail, centres[key.partition("_")[0]]
        if tail != USUAL_TAIL and centre is not None:
            series[key] = bound_of_95(values, centre, 1 - 2 * tail)
            found.note(
                f"{table.place}: bounds of {level(round(1 - 2 * tail, 4))} were turned into those "
                "of 95%, as if errors were lognormal."
            )
    return series
