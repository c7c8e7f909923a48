"""Where readers put what they find, and how it becomes one `Reading`."""

import difflib
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from engine.errors import InputError
from engine.stock import Stock
from engine.surveys.attaching import of_young_fish, with_indices
from workspace.readers import limits
from workspace.readers.contract import AmbiguousFile, Reading, ReadOptions, SeriesList
from workspace.readers.outliers import outliers_of
from workspace.readers.surveys.matching import LooseIndices

OVERRIDES = {"recruitment_age", "by_year_class", "recruitment_unit", "ssb_unit"}
Amendment = Callable[[Stock], Stock]


def some_of(names: Sequence[str], shown: int = 4) -> str:
    """The first few names, and how many more there are."""
    more = f" and {len(names) - shown:,} more" if len(names) > shown else ""
    return ", ".join(names[:shown]) + more


def stock_named(asked: str, names: Collection[str]) -> str:
    """The one of `names` that the user means, in any case. A miss suggests the nearest."""
    asked = " ".join(unicodedata.normalize("NFC", asked).split())
    if asked in names:
        return asked
    alike = [name for name in names if name.casefold() == asked.casefold()]
    if len(alike) == 1:
        return alike[0]
    near = [name for name in sorted(names) if asked.casefold() in name.casefold()]
    near = near or difflib.get_close_matches(asked, names, n=4)
    hint = f"Did you mean {some_of(near)}?" if near else f"There is {some_of(sorted(names))}."
    raise InputError(f"There is no stock named '{asked}'. {hint}")


def narrowed(reading: Reading, asked: Sequence[str]) -> Reading:
    """The named stocks of a reading, with only their own problems and notes."""
    stocks = {stock.name: stock for stock in reading.stocks}
    names = dict.fromkeys(stock_named(each, stocks) for each in asked)
    openings = tuple(f"{name}{mark}" for name in names for mark in (":", " ("))
    return replace(
        reading,
        stocks=tuple(stocks[name] for name in names),
        problems=tuple(problem for problem in reading.problems if problem.startswith(openings)),
        notes=_notes_on(names, reading.subjects),
    )


def _notes_on(wanted: Collection[str], subjects: Mapping[str, tuple[str, ...]]) -> tuple[str, ...]:
    return tuple(
        message if "" in names else f"{some_of(kept)}: {message}"
        for message, names in subjects.items()
        if (kept := [name for name in names if not name or name in wanted])
    )


class Collector:
    """The stocks, problems and notes of one import, each filed under its stock's name."""

    def __init__(self, options: ReadOptions) -> None:
        self.options = options
        self.stocks: list[Stock] = []
        self.problems: list[tuple[str, str]] = []
        self.indices = LooseIndices()
        self.columns: tuple[str, ...] = ()
        self.chosen: Mapping[str, str] | None = None
        self.series: SeriesList | None = None
        self._formats: dict[str, None] = {}
        self._notes: dict[str, dict[str, None]] = {}
        self._amendments: dict[tuple[str, int | None], list[Amendment]] = defaultdict(list)
        self._alone = ""
        self._expected: list[tuple[str, int | None, str]] = []

    def add(self, stock: Stock, kind: str) -> None:
        """Keep a stock, or one assessment of it, that came from a file of this `kind`."""
        self.stocks.append(stock)
        self._formats[kind] = None
        limits.require_within(len(self.stocks), limits.MAX_STOCKS, "stocks", "This import")

    def note(self, message: str, stock: str = "") -> None:
        """Tell the user of a choice. The same note on many stocks is given once."""
        self._notes.setdefault(message, {})[stock] = None

    @property
    def notes(self) -> tuple[str, ...]:
        """Every note so far."""
        return tuple(self._notes)

    def amend(self, stock: str, assessment_year: int | None, change: Amendment, alone: str) -> None:
        """Change a stock that another table holds. `alone` is the error if there is no stock."""
        self._amendments[stock, assessment_year].append(change)
        self._alone = alone

    def expect(self, stock: str, assessment_year: int | None, otherwise: str) -> None:
        """Give the note `otherwise` in the end, unless some file held this stock."""
        self._expected.append((stock, assessment_year, otherwise))

    @contextmanager
    def attempt(self, stock: str) -> Iterator[None]:
        """Record an `InputError` as this stock's problem, so that the others are still read."""
        try:
            # An overflow gives an infinity, which the records refuse by name and year.
            with np.errstate(all="ignore"):
                yield
        except (AmbiguousFile, limits.LimitExceeded):
            raise
        except InputError as error:
            message = str(error)
            named = message if message.startswith(stock) else f"{stock}: {message}"
            self.problems.append((stock, named))

    def reading(self) -> Reading:
        """Apply the options, join assessments into vintages, and sum up."""
        wanted = self._wanted()
        ready = []
        for stock in self.stocks:
            if stock.name in wanted:
                with self.attempt(stock.name):
                    ready.append(self._finished(stock))
        stocks = self._with_surveys(self._with_vintages(ready))
        for stock in stocks:
            for sentence in outliers_of(stock):
                self.note(sentence, stock.name)
        problems = [message for name, message in self.problems if not name or name in wanted]
        if not stocks:
            first = problems[0] if problems else self._alone or "There is no stock to read."
            others = f" {len(problems) - 1:,} more could not be read." if problems[1:] else ""
            raise InputError(first + others)
        held = {(each.name, year) for each in self.stocks for year in (None, each.assessment_year)}
        for name, year, otherwise in self._expected:
            if (name, year) not in held:
                self.note(otherwise)
        subjects = {message: tuple(names) for message, names in self._notes.items()}
        kinds, notes = ", ".join(self._formats), _notes_on(wanted, subjects)
        return Reading(
            stocks, kinds, tuple(problems), notes, self.columns, self.chosen, subjects, self.series
        )

    def _wanted(self) -> set[str]:
        names = {stock.name for stock in self.stocks} | {name for name, _ in self.problems if name}
        if self.options.stock is None or not names:
            return names
        return {stock_named(self.options.stock, names)}

    def _finished(self, stock: Stock) -> Stock:
        for year in dict.fromkeys((None, stock.assessment_year)):
            for change in self._amendments.get((stock.name, year), ()):
                stock = change(stock)
        changes = self.options.model_dump(include=OVERRIDES, exclude_none=True)
        if (self.options.ssb_column or "").casefold() == "none" and stock.ssb is not None:
            spread = {key: row for key, row in stock.uncertainty.items() if "ssb" not in key}
            changes |= {"ssb": None, "uncertainty": spread}
        if stock.returns is not None:
            # There the option says how the table was listed. The stock is always by brood year.
            changes.pop("by_year_class", None)
        if stock.at_age is not None and self.options.plus_group is not None:
            changes["at_age"] = stock.at_age.replace(plus_group=self.options.plus_group)
        return stock.replace(**changes) if changes else stock

    def _with_surveys(self, stocks: tuple[Stock, ...]) -> tuple[Stock, ...]:
        alone, unnamed = len({s.name for s in self.stocks}) == 1, self.indices.unnamed_sources()
        if self.indices and not self.stocks:
            self._alone = (
                f"{self.indices.entries[0].index.source} holds survey indices but no recruitment. "
                "Give it together with its stock, or as --survey-file."
            )
        elif unnamed and not alone:
            self.note(f"{some_of(unnamed)}: left out, as the indices could be any stock's.")
        return tuple(with_indices(s, of_young_fish(s, self.indices.of(s, alone))) for s in stocks)

    def _with_vintages(self, stocks: list[Stock]) -> tuple[Stock, ...]:
        by_name = defaultdict(list)
        for stock in stocks:
            by_name[stock.name].append(stock)
        joined = []
        for name, versions in by_name.items():
            years = {stock.assessment_year for stock in versions}
            if len(versions) == 1:
                joined += versions
            elif None not in years and len(years) == len(versions):
                *earlier, latest = sorted(versions, key=lambda stock: stock.assessment_year or 0)
                joined.append(latest.replace(vintages=tuple(earlier)))
            else:
                self.note("the name occurs more than once, so the repeats are numbered.", name)
                joined.append(versions[0])
                number = 1
                for stock in versions[1:]:
                    while f"{name} ({(number := number + 1)})" in by_name:
                        continue
                    joined.append(stock.replace(name=f"{name} ({number})"))
        return tuple(joined)
