"""The public functions that carry recruitment through to SSB and catch."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

import pandas as pd

from engine.errors import InputError
from engine.stock import Stock
from yearclass.api.covariates import note_covariates
from yearclass.api.inputs import (
    Data,
    Methods,
    Steps,
    Unstated,
    for_each,
    listed,
    load,
    log,
    method_keys,
    note_pairing,
    paths_in,
    split_options,
    stated,
)
from yearclass.api.keywords import AssumptionKeywords, ExportKeywords, ProjectionKeywords
from yearclass.api.signatures import spelled_out

if TYPE_CHECKING:
    from engine.projection.settings import ProjectionSettings

Tables = dict[str, pd.DataFrame]
# The keywords that are short for a harvest plan of one kind.
_HARVESTS = {"f_multiplier": "multiplier", "f": "f", "catch": "catch", "rule": "rule"}
# An AGEPRO file has its own values of these, which only a caller's may replace.
YEARS, DRAWS, SEED = Unstated(10), Unstated(1000), Unstated(1)


@spelled_out
def project(
    data: Data,
    method: Methods = None,
    *,
    table: str = "projection",
    years: int | None = YEARS,
    f_multiplier: Steps = None,
    f: Steps = None,
    catch: Steps = None,
    rule: Steps = None,
    draws: int | None = DRAWS,
    seed: int | None = SEED,
    **options: Unpack[AssumptionKeywords],
) -> pd.DataFrame:
    """Project each stock with each method, or run an AGEPRO input file, and return one table.

    Give at most one of `f_multiplier`, `f`, `catch`, `rule` and `harvest`. By default recent F goes
    on. An AGEPRO file is run as written, but for `draws`, `seed` and `bootstrap`.

    Parameters:
        data: A path, several paths or a DataFrame.
        method: Keys, as a list or joined by commas, or "all". By default blend.
        table: projection, risk, profile, f_at_risk, deterministic, catch_options, rebuilding,
            p_star, spread or paths; for an AGEPRO file, projection, thresholds or paths.
        years: Years to project, by default 10.
        f_multiplier: Harvest at a multiple of recent F, or one a year.
        f: Harvest at this F, or one a year.
        catch: Take this catch, in the unit of SSB, or one a year.
        rule: The target F of a hockey-stick rule, or one a year.
        draws: Simulated paths: by default 1000, or an AGEPRO file's own.
        seed: The same seed gives the same result. By default 1, or an AGEPRO file's own.
    """
    return projection_tables(
        data,
        method,
        tables=[table],
        years=stated(years),
        f_multiplier=f_multiplier,
        f=f,
        catch=catch,
        rule=rule,
        draws=stated(draws),
        seed=stated(seed),
        **options,
    )[table]


@spelled_out
def projection_tables(
    data: Data,
    method: Methods = None,
    *,
    tables: Iterable[str] | None = None,
    **options: Unpack[ProjectionKeywords],
) -> Tables:
    """Several tables of one projection, by name.

    Parameters:
        data: A path, several paths or a DataFrame.
        method: Keys, as a list or joined by commas, or "all". By default blend.
        tables: Any that `project` can give. By default all but `paths`.
    """
    from engine.forecasters.selection import require_read, with_group
    from workspace.agepro import is_agepro
    from workspace.analyses import projection

    names = None if tables is None else [str(name) for name in listed(tables)]
    if any(map(is_agepro, paths_in(data))):
        return _run_agepro(paths_in(data), names, {"method": method, **options})
    names = list(projection.DEFAULT_TABLES) if names is None else names
    projection.require_tables(names)
    keys = with_group([projection.DEFAULT_METHOD]) if method is None else method_keys(method)
    settings, rest = projection_settings(options)
    require_read(keys, settings.method_settings)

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


@spelled_out
def export_recruitment(
    data: Data, method: Methods = None, *, to: str, **options: Unpack[ExportKeywords]
) -> str:
    """One stock's simulated recruitment, as text for another tool.

    Parameters:
        data: A path, several paths or a DataFrame.
        method: One key. By default blend.
        to: "flr", "ss3" or "agepro".
    """
    from engine.forecasters.selection import require_read
    from engine.model_curve import ModelCurve
    from workspace.analyses import projection

    given = dict(options)
    curve = ModelCurve(**{name: given.pop(name, None) for name in ModelCurve.model_fields})
    key, *other_keys = method_keys(projection.DEFAULT_METHOD if method is None else method)
    settings, rest = projection_settings(given)
    require_read([key, *other_keys], settings.method_settings)
    stock, *others = load(data, rest)
    if others or other_keys:
        raise InputError(projection.ONE_EXPORT)
    made = projection.export(stock, settings, key, to, curve)
    for note in made.notes:
        log.warning(note)
    return made.text


def projection_settings(options: Mapping[str, Any]) -> tuple["ProjectionSettings", dict[str, Any]]:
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
    if given.get("uncertainty") == "none":
        del given["uncertainty"]
    for name in sorted(given.keys() - {"draws", "seed"}):
        raise InputError(
            f"An AGEPRO file is run as written, so --{name.replace('_', '-')} does not apply."
        )
    result = agepro.run(paths, Simulation(**given), names)
    for message in (*result.findings, *result.cautions):
        log.warning(f"{result.name}: {message}")
    return dict(result.tables)
