"""NOAA Stock SMART, from the file of all assessments in NOAA's R package stocksmart."""

from collections.abc import Sequence

from workspace.readers import Reading
from workspace.readers.collector import narrowed
from workspace.readers.limits import MEGABYTE
from workspace.readers.public import read_stock_smart
from workspace.readers.stock_smart import LICENCE
from workspace.sources.client import Client
from workspace.sources.source import Offer, PublicSource
from workspace.sources.transfer import Download

MAX_BYTES = 64 * MEGABYTE


def _read(client: Client, names: Sequence[str] = (), _vintages: bool = True) -> Reading:
    url = f"{client.source.address}/data/stock_assessment_data.rda"
    reading = client.get(
        Download(url, MAX_BYTES, label="Downloading Stock SMART"), read_stock_smart
    )
    return narrowed(reading, names) if names else reading


SOURCE = PublicSource(
    key="noaa",
    title="NOAA Stock SMART",
    summary="Stocks of the United States, with their past assessments.",
    licence=LICENCE,
    credit="NOAA Fisheries, Stock SMART, through the R package stocksmart.",
    default_address="https://raw.githubusercontent.com/NOAA-EDAB/stocksmart/main",
    offers=lambda client: [Offer.of(stock) for stock in _read(client).stocks],
    read=_read,
)
