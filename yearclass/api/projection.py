"""The public functions that carry recruitment through to SSB and catch.

`options` are the commands' other flags, with underscores: `f_multiplier=0.8`, `blim=107_000`.
"""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from engine.errors import InputError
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
    from workspace.agepro import is_agepro
    from workspace.analyses import projection

    names = None if tables is None else [str(name) for name in listed(tables)]
    if any(map(is_agepro, paths_in(data))):
        return _run_agepro(paths_in(data), names, {"method": method, **options})
    names = list(projection.DEFAULT_TABLES) if names is None else names
    projection.require_tables(names)
    keys = method_keys(projection.DEFAULT_METHOD if method is None else method)
    settings, rest = projection_settings(options)

    def tabulate(stock: Stock) -> Tables:
        result = projection.run(stock, settings, keys, names)
        made = dict(result.tables)
        for message in (*result.cautions, *result.findings):
            log.warning(f"{stock.name}: {message}")
        return made

    stocks = load(data, rest)
    by_stock = for_each(stocks, tabulate)
    note_pairing(stocks)
    note_covariates(stocks, keys, settings.method_settings)
    return {name: pd.concat([each[name] for each in by_stock], ignore_index=True) for name in names}


def export_recruitment(data: Data, method: Methods = None, *, to: str, **options: Any) -> str:
    """One stock's simulated recruitment as text for "flr", "ss3" or "agepro"."""
    from engine.model_curve import ModelCurve
    from workspace.analyses import projection

    given = dict(options)
    curve = ModelCurve(**{name: given.pop(name, None) for name in ModelCurve.model_fields})
    key, *other_keys = method_keys(projection.DEFAULT_METHOD if method is None else method)
    settings, rest = projection_settings(given)
    stock, *others = load(data, rest)
    if others or other_keys:
        raise InputError(projection.ONE_EXPORT)
    made = projection.export(stock, settings, key, to, curve)
    for note in made.notes:
        log.warning(note)
    return made.text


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
    from engine.forecast import Simulation
    from workspace.analyses import agepro

    given = {name: value for name, value in options.items() if value is not None}
    if "bootstrap" in given:
        paths = [*paths, Path(given.pop("bootstrap"))]
    for name in sorted(given.keys() - {"draws", "seed"}):
        raise InputError(
            f"An AGEPRO file is run as written, so --{name.replace('_', '-')} does not apply."
        )
    result = agepro.run(paths, Simulation(**given), names)
    for message in (*result.findings, *result.cautions):
        log.warning(f"{result.name}: {message}")
    return dict(result.tables)
