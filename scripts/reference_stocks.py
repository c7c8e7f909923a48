"""The reference stocks, read as the product reads any table, each with its species."""

from pathlib import Path

import pandas as pd

from engine.stock import Stock
from workspace.readers import File, ReadOptions, read_files, read_paths

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
# NOAA's common names of species that the other sources have, but not under that name.
_SPECIES = {
    "atlantic herring": "Clupea harengus",
    "bluefin tuna": "Thunnus thynnus",
    "butterfish": "Peprilus triacanthus",
    "pacific sardine": "Sardinops sagax",
    "pollock": "Pollachius virens",
}


def ram_stocks(data: Path) -> list[Stock]:
    """The RAM Legacy stocks."""
    listed = pd.read_csv(data / "ram" / "stocks.csv", index_col="stock")
    # Turbot is listed under both of its names.
    species = listed["species"].replace("Psetta maxima", "Scophthalmus maximus")
    return _read(data / "ram" / "series.csv", species)


def salmon_stocks(data: Path) -> list[Stock]:
    """Pacific salmon, by brood year. Nothing is learned from them."""
    listed = pd.read_csv(data / "ram" / "salmon_stocks.csv", index_col="stock")
    return _read(data / "ram" / "salmon.csv", listed["species"])


def ices_stocks(data: Path) -> list[Stock]:
    """ICES stocks with their earlier assessments, and the intervals that those gave."""
    folder, keys = data / "vintages", ["stock", "assessment_year", "year"]
    listed = pd.read_csv(folder / "ices_sag_info.csv").groupby("stock")["name"].first()
    species = listed.str.extract(r"\(([A-Z][a-z]+ [a-z]+)", expand=False)
    series = pd.concat(pd.read_csv(folder / f"ices_sag{part}.csv") for part in ("_2014_2017", ""))
    bounds = pd.read_csv(folder / "ices_sag_bounds.csv")
    table = series.merge(bounds[[*keys, "recruitment_low", "recruitment_high"]], "left", keys)
    file = File("ices.csv", table.to_csv(index=False).encode())
    stocks = read_files([file], ReadOptions(decimal=".")).stocks
    # ICES's codes begin with the species, which names one that the later years do not list.
    by_code = species.groupby(species.index.str[:3]).first()
    return [stock.replace(species=by_code.get(stock.name[:3], stock.name[:3])) for stock in stocks]


def noaa_stocks(data: Path) -> list[Stock]:
    """NOAA stocks with their earlier assessments. Species not in RAM keep their common name."""
    ram = pd.read_csv(data / "ram" / "stocks.csv")

    def species(stock: str) -> str:
        common = stock.split(" - ")[0].lower()
        matches = ram.loc[ram["name"].str.lower().str.startswith(common), "species"]
        return str(matches.mode()[0]) if len(matches) else _SPECIES.get(common, common)

    names = pd.read_csv(data / "vintages" / "noaa_stock_smart_info.csv")["stock"].unique()
    listed = pd.Series({" ".join(name.split()): species(name) for name in names})
    return _read(data / "vintages" / "noaa_stock_smart.csv", listed)


def _read(path: Path, species: pd.Series) -> list[Stock]:
    return [stock.replace(species=species[stock.name]) for stock in read_paths([path]).stocks]
