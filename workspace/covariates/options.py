"""What the user says of covariates, applied to the stocks that were read."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd
from pydantic import Field, field_validator

from engine.covariates.attaching import on_offer, with_covariates
from engine.covariates.choices import choose
from engine.errors import InputError
from engine.records import Record
from engine.stock import Stock
from workspace.covariates.files import CovariateFile, read_covariate_file
from workspace.readers import File
from workspace.readers.disk import load


class CovariateOptions(Record):
    """Each field is a command-line flag and a keyword in Python."""

    covariates: str | None = Field(
        default=None,
        description="The covariates to use, joined by commas, or all, none or demographic. Each "
        "may have settings: sst:lag=1:delay=0:group=heat:log, or winter=nao:months=12-3.",
    )
    covariate_file: Path | None = Field(
        default=None, description="A table of annual or monthly series to attach to every stock."
    )
    covariate_months: str | None = Field(
        default=None, description="The months to average in monthly series, such as 2-6 or 12-3."
    )
    covariate_lag: int | None = Field(
        default=None,
        title="Covariate lag",
        description="Years from a value to the recruitment that it acts on; by default, the "
        "recruitment age.",
    )
    covariate_delay: int | None = Field(
        default=None,
        title="Covariate delay",
        description="Years by which a value comes later than its year's recruitment estimate; -1 "
        "if it comes a year sooner.",
    )

    @field_validator("covariates", "covariate_months", mode="before")
    @classmethod
    def _joined(cls, value: Any) -> Any:
        """Python callers may give a list, or one month as a number."""
        if isinstance(value, list | tuple | range):
            return ",".join(map(str, value)) or "none"
        return str(value) if isinstance(value, int) else value


def attach(
    stocks: Sequence[Stock], given: Mapping[str, Any], decimal: str | None = None
) -> tuple[list[Stock], tuple[str, ...]]:
    """The stocks with their covariates as `given` says, and notes on reading the file.

    `given` has the fields of `CovariateOptions`, but the file may be a DataFrame.
    """
    table = given.get("covariate_file")
    if isinstance(table, pd.DataFrame):
        file, decimal = File("table.csv", table.to_csv(index=any(table.index.names)).encode()), "."
        options = CovariateOptions(**{**given, "covariate_file": None})
        outside = read_covariate_file(file, decimal)
    elif (options := CovariateOptions(**given)).covariate_file is not None:
        if options.covariate_file.is_dir():
            raise InputError(f"{options.covariate_file}: give a file of covariates, not a folder.")
        outside = read_covariate_file(load([options.covariate_file])[0][0], decimal)
    elif options == CovariateOptions():
        return list(stocks), ()
    else:
        outside = CovariateFile((), ())
    if options.covariate_months and all(each.months is None for each in outside.series):
        raise InputError("Months can be chosen only for a covariate file that has monthly series.")
    shared = {name: getattr(options, f"covariate_{name}") for name in ("months", "lag", "delay")}
    defaults = {name: value for name, value in shared.items() if value is not None}
    attached = []
    for stock in stocks:
        series = outside.for_stock(stock.name) if outside.series else []
        try:
            chosen = choose(on_offer(stock), series, options.covariates, defaults)
        except InputError as error:
            raise InputError(f"{stock.name}: {error}") from None
        attached.append(with_covariates(stock, chosen))
    return attached, outside.notes
