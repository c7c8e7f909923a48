"""What a page is: a function from the URL to a finding and a body, with its controls."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from dash import html, set_props

from components.blocks import icon
from components.controls import Controls
from components.query import Query, href
from engine.errors import InputError
from workspace import library


@dataclass(frozen=True)
class View:
    """The URL's settings, and the stock that they choose."""

    query: Query

    @cached_property
    def catalogue(self) -> list[library.Entry]:
        """The library's stocks."""
        return library.entries()

    @cached_property
    def stock_id(self) -> str:
        """The chosen stock, or else the library's first. Empty for an empty library."""
        return self.query.text("stock") or next((entry.id for entry in self.catalogue), "")

    @cached_property
    def stored(self) -> library.Stored:
        """The chosen stock's current revision."""
        if not self.stock_id:
            raise InputError("The library is empty. Add a stock first.")
        return library.get(self.stock_id)

    @property
    def controls(self) -> Controls:
        """Controls that show these settings and redraw the page."""
        return Controls(self.query)

    def link(self, path: str, **settings: object) -> str:
        """The address of another page, for the same stock."""
        return href(path, **{"stock": self.stock_id or None, **settings})


@dataclass(frozen=True)
class Content:
    """A page's subject, its finding in a sentence, the evidence for it, and then its body."""

    subject: str
    finding: str
    detail: str
    body: Sequence[Any]


@dataclass(frozen=True)
class Page:
    """`controls` stand between heading and body, and keep their focus when those are redrawn."""

    path: str
    title: str
    hint: str
    content: Callable[[View], Content]
    controls: Callable[[View], Any] = lambda _view: None


def go(address: str = "") -> None:
    """From a callback: open an address, or with none, draw this page again."""
    set_props("go", {"data": {"address": address}})


def tell(message: str, error: bool = False) -> None:
    """From a callback: show a passing message."""
    notification = {
        "action": "show",
        "message": html.Span(message),
        "color": "red" if error else "teal",
        "icon": icon("alert" if error else "check"),
        "autoClose": 12_000 if error else 5_000,
        "withBorder": True,
        "closeButtonProps": {"aria-label": "Close"},
    }
    set_props("notifications", {"sendNotifications": [notification]})
