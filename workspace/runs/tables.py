"""What a kind of run provides, and the tables that a finished run keeps on disk."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd

from engine.errors import InputError
from workspace.export import write_whole
from workspace.home import folder
from workspace.runs import store
from workspace.units import OnProgress


@dataclass(frozen=True)
class RunResult:
    """A run's tables by name, and why each stock that was left out could not be used."""

    tables: Mapping[str, pd.DataFrame]
    left_out: Sequence[str] = ()


@dataclass(frozen=True)
class RunKind:
    """A kind of run. Its `name` is stored with the run, and is also the path of its page."""

    name: str
    compute: Callable[[store.Run, OnProgress], RunResult]
    # Tables that are made on request from the stored ones, by name.
    derived: Mapping[str, Callable[[store.Run], pd.DataFrame]] = field(default_factory=dict)


def save(run_id: str, result: RunResult) -> None:
    """Keep the tables."""
    for name, table in result.tables.items():
        write_whole(
            folder("runs", run_id) / f"{name}.parquet", table.to_parquet(write_page_checksum=True)
        )


def stored_names(run: store.Run) -> list[str]:
    """The tables that a run has kept."""
    return sorted(path.stem for path in folder("runs", run.id).glob("*.parquet"))


def stored(run: store.Run, name: str) -> pd.DataFrame:
    """A table of a finished run."""
    if run.state is not store.State.DONE:
        raise InputError(f"Run {run.id} has no result: it is {run.state}.")
    try:
        return pd.read_parquet(
            folder("runs", run.id) / f"{name}.parquet", page_checksum_verification=True
        )
    except (OSError, ValueError):
        raise InputError(f"The result of run {run.id} cannot be read. Run it again.") from None
