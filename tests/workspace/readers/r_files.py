# mypy: allow-untyped-defs, no-check-untyped-defs
"""Simulated R files, written in R's XDR form without R."""

import gzip
import struct
from dataclasses import dataclass, field

import numpy as np
import pandas as pd


@dataclass
class R:
    """A value with attributes. With no value it is an S4 object, and they are its slots."""

    value: object = None
    attributes: dict[str, object] = field(default_factory=dict)


def rds(value):
    return b"X\n" + _integers(2, 0x40300, 0x20300) + _item(value)


def rda(**objects):
    return gzip.compress(b"RDX2\nX\n" + _integers(2, 0x40300, 0x20300) + _pairs(objects), 1)


def flstock(years=range(2000, 2006), ages=(1, 2, 3), harvest="f", **slots):
    """Slots are numbers, or arrays by age, year, unit, season, area and iteration."""
    values = {"stock_n": 100, "harvest": 0.3, "m": 0.2, "stock_wt": 2, "catch_wt": 2, "mat": 0.5}
    values |= {"harvest_spwn": 0, "m_spwn": 0, "catch_n": 10, **slots}
    values["harvest"] = values.pop("f", 0.3)
    units = {"stock_n": "1000", "stock_wt": "kg", "harvest": harvest}
    parts = {"name": ["Simulated"], "class": ["FLStock"]}
    for key, value in values.items():
        array = np.ones((len(ages), len(years), 1, 1, 1, 1)) * value
        labels = [ages, years, *map(range, array.shape[2:])]
        names = R([[str(label) for label in axis] for axis in labels])
        attributes = {
            "dim": np.array(array.shape),
            "dimnames": names,
            "units": [units.get(key, "")],
        }
        parts[key.replace("_", ".")] = R(array, attributes)
    parts["range"] = R(np.array([3.0, 2, 3]), {"names": ["plusgroup", "minfbar", "maxfbar"]})
    return R(None, parts)


def _integers(*values):
    return struct.pack(f">{len(values)}i", *values)


def _string(text):
    return _integers(0x8009, len(text.encode())) + text.encode()


def _pairs(named):
    cells = (_integers(0x402, 1) + _string(key) + _item(value) for key, value in named.items())
    return b"".join(cells) + _integers(254)


def _item(item):
    if isinstance(item, pd.DataFrame):
        columns = [
            column.to_numpy() if column.dtype.kind in "if" else column.tolist()
            for _, column in item.items()
        ]
        rows = np.array([-(2**31), -len(item)])
        item = R(columns, {"names": list(item), "class": ["data.frame"], "row.names": rows})
    elif isinstance(item, dict):
        item = R(list(item.values()), {"names": list(item)})
    value, attributes = (item.value, item.attributes) if isinstance(item, R) else (item, {})
    if value is None:
        kind, body = 25, b""
    elif isinstance(value, np.ndarray):
        kind, form = (13, ">i4") if value.dtype.kind == "i" else (14, ">f8")
        body = _integers(value.size) + value.astype(form).tobytes(order="F")
    elif all(isinstance(each, str) for each in value):
        written = {text: _string(text) for text in set(value)}
        kind, body = 16, _integers(len(value)) + b"".join(map(written.get, value))
    else:
        kind, body = 19, _integers(len(value)) + b"".join(map(_item, value))
    flags = kind | (0x200 if attributes else 0) | (0x100 if "class" in attributes else 0)
    return _integers(flags) + body + (_pairs(attributes) if attributes else b"")
