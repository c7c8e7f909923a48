"""Recruitment and SSB among a file's series: as asked, as picked before, or as the file says."""

import re
from dataclasses import replace

import numpy as np

from engine.stock import Stock
from engine.years import on_years
from workspace.readers.collector import Collector, some_of
from workspace.readers.contract import (
    AmbiguousFile,
    File,
    NamedSeries,
    ReadOptions,
    SeriesList,
    UnpickedSeries,
)
from workspace.readers.named.remembered import recalled

ROLES = {"recruitment_column": "recruitment", "ssb_column": "SSB"}
# Names like these are listed first. They are never picked unasked.
LIKELY = r"(?i)recr|recl|(?<![a-z])(r|rec|ssb|sb|bd)(?![a-z])|age \d|spawn|sp_?bio|desov|matur"
NAMES_SHOWN = 60


def read_chosen(listed: SeriesList, file: File, found: Collector) -> None:
    """Add the stock, or raise `UnpickedSeries` with the series to pick from."""
    ordered = sorted(listed.series, key=lambda each: not re.search(LIKELY, each.name))
    listed = replace(listed, series=tuple(ordered))
    asked, (options, source) = found.options, _completed(listed, found.options)
    picked: dict[str, NamedSeries | None] = {}
    for option in ROLES:
        picked[option] = _named(listed, option, options, picked, file)
    recruits, ssb = picked.values()
    assert recruits is not None
    both = [recruits, ssb] if ssb else [recruits]
    for each in both:
        if each.rival_years:
            raise AmbiguousFile(
                f"{file.name}: the years of {each.name} could be {some_of(each.rival_years, 8)}. "
                "Say which with --year-column.",
                "year_column",
                each.rival_years,
            )
    chosen = {option: each.name if each else "none" for option, each in picked.items()}
    found.columns, found.chosen = tuple(each.name for each in listed.series), chosen
    told = asked.recruitment_column or asked.ssb_column or asked.recruitment_age is not None
    found.series = replace(listed, picked=options.replace(**chosen) if told else None)
    name = _stock_name(file)
    found.note(
        f"recruitment is '{recruits.name}' and SSB is '{chosen['ssb_column']}'{source}.", name
    )
    found.note("the file marks no year as assumed or as a forecast: check the last years.", name)
    for each in both:
        if each.dated_by:
            found.note(f"a series with no years of its own takes those of {each.dated_by}.", name)
    years = np.unique(np.concatenate([each.years for each in both]))
    age, by_year_class = options.recruitment_age, options.by_year_class
    with found.attempt(name):
        stock = Stock.from_rows(
            name,
            years,
            on_years(recruits.years, recruits.values, years),
            on_years(ssb.years, ssb.values, years) if ssb else None,
            recruitment_age=recruits.age if age is None else age,
            by_year_class=recruits.by_year_class if by_year_class is None else by_year_class,
        )
        found.add(stock, listed.kind)


def _completed(listed: SeriesList, asked: ReadOptions) -> tuple[ReadOptions, str]:
    """The options with what the user left open filled in, and where that came from."""
    given = asked.model_dump(exclude_none=True)
    earlier = recalled(listed)
    if asked.recruitment_column not in (None, earlier.get("recruitment_column")):
        # The age and the years were those of another series.
        earlier = {key: value for key, value in earlier.items() if key == "ssb_column"}
    if used := [key for key in earlier if key not in given]:
        aged = (
            f", with recruits at age {earlier['recruitment_age']}"
            if "recruitment_age" in used
            else ""
        )
        source = f"{aged}, as picked for an earlier file of this shape"
        return ReadOptions(**(earlier | given)), source
    stated = dict(zip(ROLES, listed.stated or (), strict=False))
    return ReadOptions(**(stated | given)), ""


def _named(
    listed: SeriesList,
    option: str,
    options: ReadOptions,
    picked: dict[str, NamedSeries | None],
    file: File,
) -> NamedSeries | None:
    """The series that an option names, in any case, or by its position from 1."""
    asked: str | None = getattr(options, option)
    wanted = " ".join((asked or "").split())
    if option == "ssb_column" and wanted.casefold() == "none":
        return None
    matches = [each for each in listed.series if each.name == wanted]
    matches = matches or [
        each for each in listed.series if each.name.casefold() == wanted.casefold()
    ]
    matches = matches or [each for n, each in enumerate(listed.series, 1) if str(n) == wanted]
    if len(matches) == 1 and not any(each is matches[0] for each in picked.values()):
        return matches[0]
    if len(matches) == 1:
        trouble = f"{matches[0].name} cannot be both recruitment and SSB"
    elif asked:
        trouble = f"no one series is named '{wanted[:80]}'"
    else:
        trouble = f"this {listed.kind} does not say which series is {ROLES[option]}"
    names = [f"'{each.name}'" for each in listed.series]
    raise UnpickedSeries(
        f"{file.name}: {trouble}. Choose with --recruitment-column and --ssb-column (or "
        f"--ssb-column none) among {some_of(names, NAMES_SHOWN)}.",
        option,
        listed,
        f"{trouble[0].upper()}{trouble[1:]}." if not matches else f"{trouble}.",
    )


def _stock_name(file: File) -> str:
    """A model's report has the same name for every stock, so its folder may say more."""
    plain = re.fullmatch(r"(?i)report|rep|out(put)?|estimate|run|mpd|model|for_r|asap3?", file.stem)
    folder = file.folder.rpartition("/")[2].strip(". ")
    return File(f"{folder}.dir", b"").stem if plain and folder else file.stem
