"""Turn the arguments of a public function into stocks and settings, with warnings logged."""

import logging
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

import pandas as pd

from engine.checks import check, pairing_note
from engine.errors import InputError
from engine.forecasters.settings import MethodSettings
from engine.records import Record
from engine.stock import Stock
from workspace.covariates.options import CovariateOptions, attach
from workspace.readers import File, ReadOptions, read_files, read_paths, remember
from workspace.surveys.options import SurveyOptions, attach_surveys

PathLike = str | os.PathLike[str]
Data: TypeAlias = PathLike | Sequence[PathLike] | pd.DataFrame
Methods = str | Iterable[str] | None
Progress = Callable[[int, int], None]
# One value for every year, or one a year as a list or as text with commas.
Steps = float | Sequence[float] | str | None
T = TypeVar("T")
R = TypeVar("R", bound=Record)

log = logging.getLogger("yearclass")


class Unstated(int):
    """A default that can be told from the same number when a caller gives it."""


def stated(number: int | None) -> int | None:
    """The number if the caller gave it, or else None."""
    return None if isinstance(number, Unstated) else number


def no_progress(done: int, total: int) -> None:
    """Report nothing."""


def load(data: Data, options: Mapping[str, Any], report_blocking: bool = False) -> Sequence[Stock]:
    """Read the stocks, and warn of what the reader and the data check found."""
    known = CovariateOptions.model_fields
    covariates = {name: options[name] for name in options if name in known}
    surveys = {name: options[name] for name in options if name in SurveyOptions.model_fields}
    options = {name: options[name] for name in options if name not in covariates | surveys}
    for name in options.keys() - ReadOptions.model_fields.keys():
        raise InputError(f"There is no option {name!r}.")
    if isinstance(data, pd.DataFrame):
        table = data.to_csv(index=any(data.index.names)).encode()
        reading = read_files(
            [File("table.csv", table)], ReadOptions(decimal=".").replace(**options)
        )
    else:
        reading = read_paths(paths_in(data), ReadOptions(**options))
        remember(reading)
    stocks, notes = attach(reading.stocks, covariates, options.get("decimal"))
    stocks, survey_notes = attach_surveys(stocks, surveys, ReadOptions(**options))
    for message in (*reading.problems, *reading.notes, *notes, *survey_notes):
        log.warning(message)
    for stock in stocks:
        findings = check(stock)
        # An analysis refuses a blocked stock in a line of its own, which says all that matters.
        if report_blocking or not any(finding.blocking for finding in findings):
            for finding in findings:
                log.warning(f"{stock.name}: {finding.message}")
    return stocks


def warn(lines: Iterable[str]) -> None:
    """Log each line as a warning."""
    for line in lines:
        log.warning(line)


def paths_in(data: Data) -> list[Path]:
    """The files that were named: none for a DataFrame."""
    if isinstance(data, pd.DataFrame):
        return []
    return [Path(each) for each in ([data] if isinstance(data, str | os.PathLike) else data)]


def require_jobs(jobs: int | None) -> None:
    """Refuse a number of workers that could do nothing."""
    if jobs is not None and jobs < 1:
        raise InputError(f"Jobs: should be at least 1, not {jobs}.")


def note_pairing(stocks: Sequence[Stock]) -> None:
    """Say once that stocks with no stated recruitment age were paired within the year."""
    for stock in stocks:
        if stock.ssb is not None and stock.recruitment_age is None and not stock.by_year_class:
            log.warning(f"{pairing_note(stock)} Set --recruitment-age to change that.")
            return


def taken_for(record: type[R], options: Mapping[str, Any]) -> tuple[R, dict[str, Any]]:
    """The record made from the options that name its fields, and the other options."""
    known = record.model_fields
    settings = record(**{name: options[name] for name in options if name in known})
    return settings, {name: options[name] for name in options if name not in known}


def split_options(options: Mapping[str, Any]) -> tuple[MethodSettings, dict[str, Any]]:
    """Part the methods' settings from the reader's options."""
    return taken_for(MethodSettings, options)


def listed(values: str | int | Iterable[Any]) -> list[Any]:
    """A list from a list, one value, or text with commas."""
    if isinstance(values, str):
        return [value.strip() for value in values.split(",") if value.strip()]
    return list(values) if isinstance(values, Iterable) else [values]


def method_keys(methods: Methods) -> tuple[str, ...]:
    """The keys of the methods named, or of the group's assumption and the default ones."""
    from engine.forecasters.registry import DEFAULT_METHODS, known_keys
    from engine.forecasters.selection import with_group

    return with_group(DEFAULT_METHODS) if methods is None else known_keys(listed(methods))


def for_each(stocks: Sequence[Stock], analyse: Callable[[Stock], T]) -> list[T]:
    """Analyse each stock. A bad one is a warning, and an error only if there is no other."""
    results, refusals = [], []
    for stock in stocks:
        try:
            results.append(analyse(stock))
        except InputError as error:
            refusals.append(error)
    for refusal in refusals if results else refusals[:-1]:
        log.warning(str(refusal))
    if not results:
        raise refusals[-1]
    return results
