"""The reference stocks, read as the product reads any table, each with its species."""

from pathlib import Path

import pandas as pd

from engine.stock import Stock
from workspace.readers import read_paths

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


def ices_stocks(data: Path) -> list[Stock]:
    """ICES stocks with their earlier assessments."""
    listed = pd.read_csv(data / "vintages" / "ices_sag_info.csv").groupby("stock")["name"].first()
    species = listed.str.extract(r"\(([A-Z][a-z]+ [a-z]+)", expand=False)
    return _read(data / "vintages" / "ices_sag.csv", species)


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
