# mypy: allow-untyped-defs, no-check-untyped-defs
"""Simulated files of each kind, for the tests, the mock services and the benchmark."""

import io
import zipfile

import numpy as np
import pandas as pd

from tests.workspace.readers.r_files import rda
from workspace.readers import File, ReadOptions, read_files


def read(content, name="cod.csv", **options):
    content = content.encode() if isinstance(content, str) else content
    return read_files([File(name, content)], ReadOptions(**options))


def only(content, name="cod.csv", **options):
    reading = read(content, name, **options)
    assert (len(reading.stocks), reading.problems) == (1, ())
    return reading.stocks[0]


def zipped(members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def workbook(sheets, kind="xlsx"):
    """Sheets, each a list of rows, as xlsx, ods or xls."""
    written = io.BytesIO()
    if kind == "ods":
        with pd.ExcelWriter(written, engine="odf") as book:
            for name, rows in sheets.items():
                cells = pd.DataFrame([dict(enumerate(row)) for row in rows])
                cells.to_excel(book, sheet_name=name, header=False, index=False)
        return written.getvalue()
    if kind == "xls":
        import xlwt

        book = xlwt.Workbook()
        for name, rows in sheets.items():
            sheet = book.add_sheet(name)
            for line, row in enumerate(rows):
                for column, cell in enumerate(row):
                    sheet.write(line, column, cell)
    else:
        import openpyxl

        book = openpyxl.Workbook(write_only=True)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append([None if cell != cell else cell for cell in row])
    book.save(written)
    return written.getvalue()


def long_table(stocks=3, years=30):
    rng = np.random.default_rng(0)
    return pd.DataFrame(
        {
            "stock": np.repeat([f"SIM{number}" for number in range(stocks)], years),
            "year": np.tile(np.arange(2020 - years, 2020), stocks),
            "recruitment": rng.lognormal(12, 0.6, stocks * years).round(),
            "ssb": rng.lognormal(9, 0.3, stocks * years).round(1),
        }
    )


def ram_tables(stocks=3, years=30, other_series=1):
    """The tables of RAM Legacy. Recruits are of age 3, and the last stock has none."""
    series = long_table(stocks + 1, years).set_axis(["stockid", "year", "R", "SSB"], axis=1)
    series.insert(1, "stocklong", "Simulated cod " + series.stockid)
    ids = series.stockid.unique().tolist()
    series.loc[series.stockid == ids[-1], "R"] = np.nan
    series = series.assign(**{f"T{number}": series.SSB * 2 for number in range(other_series)})
    runs = [f"WG-{each}" for each in ids]

    def table(**columns):
        return pd.DataFrame({"stockid": ids, **columns})

    return {
        "stock": table(scientificname="Gadus morhua", region="Europe", primary_FAOarea="27"),
        "assessment": table(assessid=runs, mostrecent=999),
        "bioparams": pd.concat(
            [
                table(assessid=runs, bioid="REC-AGE-yr", biovalue="3+"),
                table(assessid="superseded", bioid="REC-AGE-yr", biovalue="1"),
                table(assessid=runs, bioid="SSBmsy-MT", biovalue="5000"),
            ]
        ),
        "timeseries_values_views": series,
        "timeseries_units_views": table(R="E00", SSB="MT"),
        "timeseries_assessments_views": table(R=runs, SSB=runs),
    }


def ram_archive(tables=None, version="4.66", kind="xlsx", top=True):
    tables = tables or ram_tables()
    folder = f"RAMLDB v{version}/" if top else ""
    if kind == "RData":
        return zipped({f"{folder}R Data/DBdata[asmt][v{version}].RData": rda(**tables)})
    sheets = {name: [list(each), *each.to_numpy().tolist()] for name, each in tables.items()}
    name = f"{folder}Excel/RAMLDB v{version} (assessment data only).xlsx"
    return zipped({name: workbook(sheets), f"{folder}Documents/Read me.txt": "Simulated."})


def stock_smart_table(names=("Simulated cod - Gulf", "Simulated hake, northern - Bay")):
    """The long table of the stocksmart package: assessments of 2015 and 2020 of each stock."""
    metrics = {
        "Recruitment": ("Abundance - Age 2", "Thousand Recruits", "recruitment"),
        "Abundance": ("Spawning Stock Biomass", "Metric Tons", "ssb"),
        "Catch": ("Landings", "Metric Tons", "ssb"),
    }
    series = long_table(len(names))
    parts = [
        pd.DataFrame(
            {
                "stock_name": name,
                "assessment_id": 10 * assessed + number,
                "year": own.year,
                "value": own[column],
                "metric": metric,
                "description": description,
                "units": unit,
                "assessment_year": assessed,
                "scientific_name": "Gadus morhua" if "cod" in name else "Merluccius",
                "regional_ecosystem": "Northeast Shelf",
            }
        )
        for number, name in enumerate(names)
        for assessed in (2015, 2020)
        for own in [series[(series.stock == f"SIM{number}") & (series.year < assessed)]]
        for metric, (description, unit, column) in metrics.items()
    ]
    return pd.concat(parts, ignore_index=True)


def sag_rows(label="cod.27.sim", assessed=2022, key=1, **changes):
    """A reply of StockDownload, with numbers as text."""
    return [
        {
            "AssessmentKey": key,
            "StockKeyLabel": label,
            "AssessmentYear": assessed,
            "Purpose": "Advice",
            "Year": year,
            "Recruitment": f" {1000 + key + 37 * (year % 7)}",
            "UnitOfRecruitment": "thousands",
            "RecruitmentAge": "1",
            "StockSize": 500.5 + 11 * (year % 5),
            "StockSizeDescription": "SSB",
            "StockSizeUnits": "tonnes",
            "Blim": 300,
            "FMSY": "NA",
            **changes,
        }
        for year in range(1995, assessed + 1)
    ]


def report(areas=1, seasons=1, settlement=0, old=False, derived=range(1990, 2003), filler=0):
    """A Report.sso of 1990-1999 and three forecast years: R = 600 + year, SSB = 2 year."""
    years = range(1990, 2003)
    lines = ["#V3.24U" if old else "#V3.30.22;_safe", "StartTime: Mon", "Data_File: hake.dat"]
    lines += [f"N_seasons: {seasons}", "Start_year: 1990", "End_year: 1999", "DERIVED_QUANTITIES"]
    label = "SPB" if old else "SSB"
    lines += [f"{label}_Virgin 9999 1", "Recr_Virgin 9999 1"]
    lines += [f"{label}_{year} {2 * year} 10\nRecr_{year} {600 + year} 20" for year in derived]
    if not old:
        lines += ["RECRUITMENT_DIST report:10", "Settle# G_pattern Area Settle_Month Seas Age"]
        lines += [f"1 1 1 1 1 {settlement}", "#"]
    lines += ["TIME_SERIES", "Area Yr Era Seas Bio_all SpawnBio Recruit_0"]
    for area in range(1, areas + 1):
        for year in range(1988, 2003):
            era = {1988: "VIRG", 1989: "INIT"}.get(year, "TIME" if year < 2000 else "FORE")
            for season in range(1, seasons + 1):
                ssb = 2 * year / areas if season == 1 else "_"
                recruits = (600 + year - settlement) / areas if season == seasons else 0
                lines.append(f"{area} {year} {era} {season} 1 {ssb} {recruits}")
    lines += ["SPR_SERIES", "FIT_LEN_COMPS", *[" ".join(["0.0123456"] * 20)] * filler]
    lines += ["SPAWN_RECRUIT Function: 3", "1992 1997 main_recdev:start_end"]
    lines += ["Yr SpawnBio exp_recr pred_recr dev era", "Virg 9999 9999 9999 - Virg"]
    for year in years:
        lines.append(f"{year} {2 * year} 1 {600 + year} {0.1 if year < 1999 else '_'} Main")
    return "\n".join([*lines, "INDEX_2", ""])


def lowestoft(prefix=""):
    """A set for 2000-2002 and ages 1-2, in each of the four forms."""
    parts = {
        "n": (13, 1, "100 50\n200 60\n300 70"),
        "f": (12, 5, "0.1\n0.2\n0.3"),
        "natmor": (5, 3, "0.2"),
        "west": (4, 2, "1 2"),
        "weca": (3, 2, "1 2"),
        "matprop": (6, 2, "0 1"),
        "fprop": (7, 3, "0.5"),
        "mprop": (8, 3, "0.25"),
    }
    files = {
        f"{prefix}{name}.txt": f"Simulated\n1 {code}\n2000 2002\n1 2\n{form}\n{values}\n"
        for name, (code, form, values) in parts.items()
    }
    listed = "\n".join(f"C:\\old\\{name.upper()}.TXT" for name in parts)
    return {**files, f"{prefix}index.txt": f"Simulated herring\n1\n{listed}\n"}


ASAP = """### Written with ADMB2R
structure(list(
parms = structure(list(styr = 2000), .Names = c('styr')),
options = list(frac.yr.spawn = 0, isfecund = 0, Freport.agemin = 1, Freport.agemax = 2),
N.age = structure(c(100, 200, 300, 50, 60, 70), .Dim = c(3L, 2L)),
F.age = structure(c(.1, .1, .1, .2, .2, .2), dim = 3:2),
M.age = structure(c(.2, .2, .2, .2, .2, .2), dim = 3:2),
maturity = structure(c(0, 0, 0, 1, 1, 1), dim = 3:2),
WAA.mats = list(WAA.ssb = structure(c(1, 1, 1, 2, 2, 2), dim = 3:2),
  WAA.catch.all = structure(c(1, 1, 1, 2, 2, 2), dim = 3:2)),
SSB = c(1.0e+02, 120, 140)))
"""
