"""Points that stand for stocks. A click on one opens its stock, by way of assets/compare.js."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from components.figures.style import INK, PALETTE, plain

_GOLDEN = (5**0.5 - 1) / 2


def stock_points(
    stocks: pd.DataFrame, x: ArrayLike, y: ArrayLike, hover: str, chosen: str, colour: str = ""
) -> list[dict[str, Any]]:
    """Traces for rows with a `stock` and its `id`. That of the `chosen` id is a large diamond."""
    own = (stocks["id"] == chosen).to_numpy()
    markers = [
        {"color": colour or PALETTE[0], "size": 6 if len(stocks) > 40 else 8, "opacity": 0.6},
        {
            "color": INK,
            "size": 14,
            "symbol": "diamond",
            "line": {"color": "white", "width": 1.5},
        },
    ]
    return [
        {
            "x": np.asarray(x)[rows],
            "y": np.asarray(y)[rows],
            "text": [plain(name) for name in stocks["stock"][rows]],
            "customdata": stocks["id"][rows].tolist(),
            "meta": "stocks",
            "mode": "markers",
            "marker": marker,
            "hovertemplate": f"<b>%{{text}}</b><br>{hover}<extra></extra>",
            "showlegend": False,
        }
        for rows, marker in zip((~own, own), markers, strict=True)
        if rows.any()
    ]


def jitter(count: int, width: float = 0.5) -> Any:
    """Offsets that spread points evenly, and are the same each time that they are drawn."""
    return width * ((0.5 + _GOLDEN * np.arange(count)) % 1 - 0.5)
