"""The frame round every page: sidebar, stock picker, theme switch and the slots to fill."""

from collections.abc import Mapping, Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from components.blocks import aria, icon

_FONT = "'Segoe UI', -apple-system, Roboto, 'Helvetica Neue', Arial, sans-serif"
_SEA = "#e7f4f8 #cfe6ee #9fccdd #6bb1cb #449abc #2a8bb2 #14708f #0f6282 #0b526e #06425a"
THEME: Any = {
    "fontFamily": _FONT,
    "primaryColor": "sea",
    "primaryShade": 6,
    "colors": {"sea": _SEA.split()},
    "defaultRadius": "md",
}


def shell() -> Component:
    """The app's layout. pages/router.py fills it from the URL."""
    brand = html.Div([html.Span(className="logo"), "Yearclass"], className="brand")
    picker = dmc.Select(
        id="stock-picker",
        searchable=True,
        clearSearchOnFocus=True,
        selectFirstOptionOnChange=True,
        allowDeselect=False,
        limit=60,
        placeholder="Find a stock",
        nothingFoundMessage="No stock matches",
        leftSection=icon("search"),
        **aria(label="Stock"),
    )
    theme = dmc.ColorSchemeToggle(
        lightIcon=icon("sun"),
        darkIcon=icon("moon"),
        size="lg",
        color="gray",
        **aria(label="Switch between light and dark"),
    )
    loading = [dmc.Skeleton(height=height, mb="lg") for height in (72, 360)]
    page = [
        html.Div(id="page-heading"),
        html.Div(id="page-controls"),
        html.Div(loading, id="page-body"),
    ]
    return dmc.MantineProvider(
        [
            *(dcc.Store(id=name) for name in ("route", "shown", "go")),
            dmc.NotificationContainer(id="notifications", position="bottom-right"),
            html.Aside([brand, html.Nav(id="navigation", **aria(label="Pages"))]),
            html.Main([html.Div([picker, theme], className="topbar"), html.Div(page, id="page")]),
        ],
        theme=THEME,
        defaultColorScheme="auto",
    )


def navigation(
    groups: Mapping[str, Sequence[tuple[str, str, str]]], current: str
) -> list[Component]:
    """The sidebar's groups of links, each link a title, a hint and an address."""

    def link(title: str, hint: str, address: str) -> Component:
        here = aria(current="page" if title == current else "false")
        return html.A(
            [icon(title.lower().replace(" ", "-")), title], href=address, title=hint, **here
        )

    return [
        html.Div([html.P(group), *(link(*each) for each in links)])
        for group, links in groups.items()
    ]


def account(user: str, logout: str) -> Component:
    """Who is logged in, and the way out if the login is this server's own."""
    button = html.Button("Log out", type="submit") if logout else None
    return html.Form([html.Span(user), button], action=logout, method="post", className="account")
