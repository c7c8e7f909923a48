"""Every kind of run, and any table of any run."""

import pandas as pd

from engine.errors import InputError
from workspace.runs import (
    backtest,
    compare,
    experiments,
    hindcast,
    reference_points,
    report,
    store,
    tables,
)

KINDS = {
    kind.name: kind
    for kind in (
        backtest.KIND,
        hindcast.KIND,
        compare.KIND,
        experiments.KIND,
        reference_points.KIND,
        report.KIND,
    )
}


def table_names(run: store.Run) -> list[str]:
    """The tables that a finished run offers."""
    return [*tables.stored_names(run), *KINDS[run.kind].derived]


def table(run: store.Run, name: str) -> pd.DataFrame:
    """A stored or derived table."""
    if derive := KINDS[run.kind].derived.get(name):
        return derive(run)
    if run.state is store.State.DONE and name not in table_names(run):
        raise InputError(f"Run {run.id} has no table {name!r}: only {', '.join(table_names(run))}.")
    return tables.stored(run, name)
