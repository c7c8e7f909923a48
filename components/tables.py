"""Tables for reading, each with its CSV."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote

import dash_mantine_components as dmc
import pandas as pd
from dash import html
from dash.development.base_component import Component

from components.blocks import aria, card, download_link, file_stem, note
from workspace.export import to_csv


@dataclass(frozen=True)
class Column:
    """How one column of a frame is shown. One with a `number` format is aligned to the right."""

    name: str
    title: str
    number: Callable[[Any], str] | None = None


def table(
    frame: pd.DataFrame, shown: Sequence[Column], label: str, tall: bool = False
) -> Component:
    """The chosen columns as text. A `tall` table shows every row without scrolling."""
    cells = [list(map(column.number or str, frame[column.name])) for column in shown]
    data: Any = {"head": [column.title for column in shown], "body": list(zip(*cells, strict=True))}
    numeric = [f"right-{place}" for place, column in enumerate(shown, 1) if column.number]
    return html.Div(
        dmc.Table(data=data, stickyHeader=True, highlightOnHover=True, tabularNums=True),
        className=" ".join(["table", "tall" if tall else "", *(numeric or ["prose"])]),
        tabIndex=0,
        role="region",
        **aria(label=label),
    )


def csv_link(frame: pd.DataFrame, *name: str) -> Component:
    """A link that holds a small table itself, at full precision."""
    address = f"data:text/csv;charset=utf-8,{quote(to_csv(frame), safe=',')}"
    return download_link("CSV", address, f"{file_stem(*name)}.csv")


def table_card(
    title: str,
    frame: pd.DataFrame,
    shown: Sequence[Column],
    caption: str,
    subject: str,
    help_text: str = "",
    whole: pd.DataFrame | None = None,
) -> Component:
    """A short table with its caption, and a download of it or of the `whole` behind it."""
    return card(
        title,
        table(frame, shown, title, tall=len(frame) <= 30),
        note(caption),
        help_text=help_text,
        actions=[csv_link(frame if whole is None else whole, subject, title)],
    )
