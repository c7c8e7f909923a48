"""Yearclass's own file of one stock, which keeps everything that the library knows of it."""

import json
import re

from engine.errors import InputError
from engine.stock import Stock
from workspace.readers import limits
from workspace.readers.collector import Collector
from workspace.readers.contract import File

# Each format only adds optional fields to the one before.
FORMAT = 2


def stock_file(stock: Stock) -> bytes:
    """The file, from which the same stock is read back to the last digit."""
    return f'{{"yearclass_stock":{FORMAT},"stock":{stock.model_dump_json()}}}\n'.encode()


def is_stock_file(text: str) -> bool:
    return re.match(r'\s*\{\s*"yearclass_stock"', text[:1000]) is not None


def read_stock_file(text: str, file: File, found: Collector) -> None:
    limits.require_within(text.count(","), limits.MAX_CELLS, "cells", file.name)
    try:
        content = json.loads(text)
        if content["yearclass_stock"] not in range(1, FORMAT + 1):
            raise InputError("it is from a later release of Yearclass. Upgrade to read it.")
        stock = Stock(**content["stock"])
    except InputError as error:
        raise InputError(f"{file.name}: {error}") from None
    except (ValueError, KeyError, TypeError, OverflowError, RecursionError):
        raise InputError(f"{file.name}: this stock file is damaged. Is it cut off?") from None
    found.add(stock, "Yearclass stock file")
