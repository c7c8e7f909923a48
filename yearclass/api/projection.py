"""The public functions that carry recruitment through to SSB and catch.

`options` are the commands' other flags, with underscores: `f_multiplier=0.8`, `blim=107_000`.
"""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from engine.errors import InputError
from engine.forecast import OK
from engine.stock import Stock
from yearclass.api.covariates import note_covariates
from yearclass.api.inputs import (
    Data,
    Methods,
    for_each,
    listed,
    load,
    log,
    method_keys,
    note_pairing,
    paths_in,
    split_options,
)

if TYPE_CHECKING:
    from engine.projection.settings import ProjectionSettings

Tables = dict[str, pd.DataFrame]
# The keywords that are short for a harvest plan of one kind.
_HARVESTS = {"f_multiplier": "multiplier", "f": "f", "catch": "catch", "rule": "rule"}


def project(
    data: Data, method: Methods = None, *, table: str = "projection", **options: Any
) -> pd.DataFrame:
    """Project each stock with each method, or run an AGEPRO input file, and return one table."""
    return projection_tables(data, method, tables=[table], **options)[table]


def projection_tables(
    data: Data, method: Methods = None, *, tables: Iterable[str] | None = None, **options: Any
) -> Tables:
    """The named tables of a projection: by default all but `paths`."""
    from engine.forecasters.registry import methods_for
    from engine.projection import findings, report
    from engine.projection.basis import prepare
    from engine.projection.project import projectors
    from engine.projection.tables import projection_table
    from workspace.agepro import is_agepro

    names = None if tables is None else [str(name) for name in listed(tables)]
    if any(map(is_agepro, paths_in(data))):
        return _run_agepro(paths_in(data), names, {"method": method, **options})
    names = [name for name in report.TABLES if name != "paths"] if names is None else names
    _require_tables(names, list(report.TABLES))
    keys = _keys(method)
    settings, options = projection_settings(options)

    def analyse(stock: Stock) -> Tables:
        basis = prepare(stock, settings)
        fitted = projectors(basis, methods_for(stock, keys))
        results = [each.project() for each in fitted]
        made = {name: report.TABLES[name](fitted) for name in names}
        for message in (
            *findings.assumptions(basis),
            *findings.stand_ins(report.points_used(basis, names)),
            *(f"{each.method} failed: {each.status}." for each in results if each.status != OK),
            *findings.unmet_catches(projection_table(results)),
            findings.method_dependence(basis, results),
        ):
            log.warning(f"{stock.name}: {message}")
        return made

    stocks = load(data, options)
    by_stock = for_each(stocks, analyse)
    note_pairing(stocks)
    note_covariates(stocks, keys, settings.method_settings)
    return {name: pd.concat([each[name] for each in by_stock], ignore_index=True) for name in names}


def export_recruitment(data: Data, method: Methods = None, *, to: str, **options: Any) -> str:
    """One stock's simulated recruitment as text for "flr", "ss3" or "agepro"."""
    from engine.forecasters.registry import methods_for
    from engine.model_curve import ModelCurve
    from engine.projection.exports import Format, export

    if to not in tuple(Format):
        raise InputError(f"Export: should be one of {', '.join(Format)}, not {to!r}.")
    curve = ModelCurve(**{name: options.pop(name, None) for name in ModelCurve.model_fields})
    keys = _keys(method)
    settings, options = projection_settings(options)
    stocks = load(data, options)
    chosen = methods_for(stocks[0], keys)
    if len(stocks) > 1 or len(chosen) > 1:
        raise InputError("An export is of one stock and one method. Give --stock and --method.")
    made = export(stocks[0], chosen[0], settings, Format(to), curve)
    for note in made.notes:
        log.warning(note)
    return made.text


def _keys(method: Methods) -> tuple[str, ...]:
    return method_keys(None)[:1] if method is None else method_keys(method)


def _require_tables(names: Sequence[str], known: Sequence[str]) -> None:
    for name in names:
        if name not in known:
            raise InputError(f"There is no table {name!r} here. Choose from {', '.join(known)}.")


def projection_settings(options: dict[str, Any]) -> tuple["ProjectionSettings", dict[str, Any]]:
    """The projection's settings, and the options that are left for the reader."""
    from engine.projection.settings import ProjectionSettings
    from workspace.start_numbers import parse_numbers, read_file

    given = {name: value for name, value in options.items() if value is not None}
    ways = [name for name in (*_HARVESTS, "harvest") if name in given]
    if len(ways) > 1:
        flags = " and ".join(f"--{name.replace('_', '-')}" for name in ways)
        raise InputError(f"Give one of {flags}. To mix them, write --harvest catch:25000,f:0.3.")
    for name in _HARVESTS.keys() & given.keys():
        given["harvest"] = f"{_HARVESTS[name]}:{','.join(map(str, listed(given.pop(name))))}"
    if "bootstrap" in given:
        given["start_numbers"] = parse_numbers(read_file(Path(given.pop("bootstrap"))))
    own = {name: given.pop(name) for name in ProjectionSettings.model_fields if name in given}
    method_settings, rest = split_options(given)
    return ProjectionSettings(**{"method_settings": method_settings, **own}), rest


def _run_agepro(paths: list[Path], names: list[str] | None, options: dict[str, Any]) -> Tables:
    from dataclasses import replace

    from engine.agepro.run import run_case
    from engine.forecast import Simulation
    from engine.projection.findings import unmet_catches
    from engine.projection.tables import paths_table, projection_table
    from workspace.agepro import load_case

    given = {name: value for name, value in options.items() if value is not None}
    if "bootstrap" in given:
        paths = [*paths, Path(given.pop("bootstrap"))]
    for name in sorted(given.keys() - {"draws", "seed"}):
        raise InputError(
            f"An AGEPRO file is run as written, so --{name.replace('_', '-')} does not apply."
        )
    checked, case = Simulation(**given), load_case(paths)
    case = replace(case, seed=checked.seed) if "seed" in given else case
    outcome = run_case(case, checked.draws if "draws" in given else None)
    tables = {"projection": projection_table([outcome.projection]), **outcome.tables}
    for note in (*outcome.notes, *unmet_catches(tables["projection"])):
        log.warning(f"{case.name}: {note}")
    _require_tables(names or [], [*tables, "paths"])
    if names and "paths" in names:
        tables["paths"] = paths_table([outcome.projection])
    return {name: tables[name] for name in names or tables}
