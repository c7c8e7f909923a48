"""Every table of a projection, by the name that commands and downloads use."""

from collections.abc import Callable, Sequence

import pandas as pd

from engine.projection import constant_f, tables
from engine.projection.basis import Basis
from engine.projection.plan import HarvestKind
from engine.projection.plausibility import flags
from engine.projection.project import Projection, Projector
from engine.projection.references import Point
from engine.projection.spread import spread_table

Projectors = Sequence[Projector]
Table = Callable[[Projectors], pd.DataFrame]


def _projected(projectors: Projectors) -> list[Projection]:
    return [each.planned for each in projectors]


def _qualified(table: Table) -> Table:
    """Every row says whether its method is flagged, and what doubt about the stock it includes."""

    def make(projectors: Projectors) -> pd.DataFrame:
        rows = table(projectors)
        return rows.assign(
            flag=rows["method"].map(flags(projectors)),
            uncertainty=projectors[0].basis.doubt.start.source.value,
        )

    return make


_SUMMARIES: dict[str, Table] = {
    "projection": lambda each: tables.projection_table(_projected(each)),
    "risk": lambda each: tables.risk_table(each[0].basis, _projected(each)),
    "profile": constant_f.profile_table,
    "f_at_risk": constant_f.f_at_risk_table,
    "deterministic": tables.deterministic_table,
    "catch_options": constant_f.catch_options_table,
    "rebuilding": constant_f.rebuilding_table,
    "p_star": constant_f.p_star_table,
    "spread": spread_table,
}
TABLES: dict[str, Table] = {
    **{name: _qualified(table) for name, table in _SUMMARIES.items()},
    "paths": lambda each: tables.paths_table(_projected(each)),
}


def meaningful_tables(basis: Basis) -> list[str]:
    """The tables to give a reader who did not choose them."""
    names = ["projection", "risk", "f_at_risk", "catch_options"]
    # Each of these would mislead without, in turn, a real target and uncertain starting numbers.
    if not basis.references.rebuild_target.stand_in:
        names.append("rebuilding")
    if not basis.doubt.is_exact:
        names.append("p_star")
    return [*names, "profile"]


def points_used(basis: Basis, names: Sequence[str]) -> list[Point]:
    """The reference points that the named tables, and the sentence about them, depend on."""
    points, ruled = (
        basis.references,
        any(step.kind is HarvestKind.RULE for step in basis.settings.plan),
    )
    users = {
        points.bpa: ("risk", "profile", "f_at_risk", "catch_options", "rebuilding"),
        points.btrigger: names if ruled else ("catch_options",),
        points.rebuild_target: ("rebuilding",),
        points.f_limit: ("catch_options", "p_star"),
    }
    return [points.blim, *(point for point in users if set(users[point]) & set(names))]
