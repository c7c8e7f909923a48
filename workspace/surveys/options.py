"""What the user says of surveys, applied to the stocks that were read."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd
from pydantic import Field, field_validator

from engine.errors import InputError
from engine.records import Record
from engine.stock import Stock
from engine.surveys.attaching import issued_on, with_indices
from workspace.readers import File, ReadOptions
from workspace.readers.collector import some_of
from workspace.readers.disk import load
from workspace.surveys.files import SurveyFile, read_survey_file


class SurveyOptions(Record):
    """Each field is a command-line flag and a keyword in Python."""

    survey_file: Path | None = Field(
        default=None,
        description="Survey indices: a table of stock, survey, year, age, timing and index, a "
        "Lowestoft or SAM fleet file, FLIndices or an RCT3 input.",
    )
    surveys: str | None = Field(
        default=None, description="The surveys to use, joined by commas, or all or none."
    )
    issue_date: str | None = Field(
        default=None,
        description="Use only the indices that exist on this date: 2025-05-31, or 05-31 in the "
        "year after the last estimate. A backtest keeps that lead at every origin. By default a "
        "forecast uses all, and a backtest 12-31.",
    )

    @field_validator("surveys", "issue_date", mode="before")
    @classmethod
    def _as_text(cls, value: Any) -> Any:
        """Python callers may give a list, or a date."""
        if isinstance(value, list | tuple):
            return ",".join(map(str, value)) or "none"
        return value if value is None else str(value).removesuffix(" 00:00:00")


def attach_surveys(
    stocks: Sequence[Stock], given: Mapping[str, Any], reading: ReadOptions
) -> tuple[list[Stock], list[str]]:
    """The stocks with their indices as `given` says, and notes on reading the file.

    `given` has the fields of `SurveyOptions`, but the file may be a DataFrame.
    """
    table, notes, attached = given.get("survey_file"), list[str](), list(stocks)
    framed = isinstance(table, pd.DataFrame)
    options = SurveyOptions(**{**given, "survey_file": None if framed else table})
    reading = ReadOptions(decimal=reading.decimal, logged_surveys=reading.logged_surveys)
    if isinstance(table, pd.DataFrame):
        file = File("surveys.csv", table.to_csv(index=any(table.index.names)).encode())
        attached, notes = with_file(stocks, read_survey_file(file, reading.replace(decimal=".")))
    elif options.survey_file is not None:
        if options.survey_file.is_dir():
            raise InputError(f"{options.survey_file}: give a file of indices, not a folder.")
        file = load([options.survey_file])[0][0]
        attached, notes = with_file(stocks, read_survey_file(file, reading))
    if options.surveys is not None:
        attached = _only(attached, options.surveys)
    if options.issue_date is not None:
        if not any(stock.surveys for stock in attached):
            raise InputError("An issue date needs survey indices. Give them with --survey-file.")
        attached = [issued_on(stock, options.issue_date) for stock in attached]
    return attached, notes


def with_file(stocks: Sequence[Stock], file: SurveyFile) -> tuple[list[Stock], list[str]]:
    """The stocks with the file's indices, and notes. It is an error if it has none for any."""
    own = [file.indices.of(stock, alone=len(stocks) == 1) for stock in stocks]
    without = [stock.name for stock, indices in zip(stocks, own, strict=True) if not indices]
    owners, notes = file.indices.stocks, list(file.notes)
    if len(without) == len(stocks):
        raise InputError(
            f"{file.name} has no indices for {some_of(without)}, only for {some_of(owners)}."
            if owners
            else f"{file.name} names no stock, and there are several. Choose one with --stock."
        )
    if without:
        notes.append(f"{file.name} has no indices for {some_of(without)}.")
    elif owners and not any(file.indices.of(stock, alone=False) for stock in stocks):
        notes.append(f"{file.name}: the indices of {owners[0]} were given to {stocks[0].name}.")
    return [with_indices(stock, indices) for stock, indices in zip(stocks, own, strict=True)], notes


def _only(stocks: list[Stock], asked: str) -> list[Stock]:
    """The stocks with just the named surveys in use."""
    held = {each.survey for stock in stocks if stock.surveys for each in stock.surveys.indices}
    known = {name.casefold(): name for name in sorted(held)}
    whole = asked.strip().casefold()
    names = [whole] if whole in known else [each.strip() for each in whole.split(",")]
    names = {"all": list(known), "none": []}.get(whole, names)
    for name in names:
        if name not in known:
            there = f"There is {some_of(list(known.values()), 8)}." if known else "There is none."
            raise InputError(f"There is no survey named '{name}'. {there}")
    chosen = []
    for stock in stocks:
        indices = stock.surveys.indices if stock.surveys else ()
        marked = [each.replace(used=each.survey.casefold() in names) for each in indices]
        chosen.append(with_indices(stock, marked))
    return chosen
