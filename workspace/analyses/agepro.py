"""An AGEPRO input file, run as it is written."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from engine.agepro.run import run_case
from engine.forecast import Simulation
from engine.projection.findings import unmet_catches
from engine.projection.tables import paths_table, projection_table
from workspace.agepro import load_case
from workspace.analyses.projection import MAIN_TABLE, require_tables


@dataclass(frozen=True, eq=False)
class AgeproRun:
    """`findings` are the answers to a rebuilding or P* run, with any remarks on the file."""

    name: str
    tables: Mapping[str, pd.DataFrame]
    findings: tuple[str, ...]
    cautions: tuple[str, ...]


def run(
    paths: Sequence[Path], settings: Simulation, tables: Sequence[str] | None = None
) -> AgeproRun:
    """`paths` are the input file and any bootstrap. The file's draws and seed hold unless set."""
    case, given = load_case(list(paths)), settings.model_fields_set
    if "seed" in given:
        case = replace(case, seed=settings.seed)
    result = run_case(case, settings.draws if "draws" in given else None)
    made = {MAIN_TABLE: projection_table([result.projection]), **result.tables}
    names = tables or list(made)
    require_tables(names, [*made, "paths"])
    if "paths" in names:
        made["paths"] = paths_table([result.projection])
    unmet = unmet_catches(made[MAIN_TABLE])
    return AgeproRun(
        case.name, {name: made[name] for name in names}, tuple(result.notes), tuple(unmet)
    )
