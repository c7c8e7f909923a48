"""Draw the page that the URL names. assets/navigation.js keeps the URL and the controls in step."""

import logging
from typing import Any

import dash
from dash import (
    ClientsideFunction,
    Input,
    Output,
    State,
    callback,
    clientside_callback,
    html,
    no_update,
)

from components.blocks import heading, link_button
from components.controls import EVERY_SWITCH, EVERY_VALUE
from components.query import Query, href
from components.shell import account, navigation
from engine.errors import InputError
from pages.page import Content, Page, View, tell
from pages.site_map import GROUPS, PAGES
from pages.stock import page as stock
from pages.stocks import page as stocks
from workspace import accounts, identity

UNEXPECTED = "Something went wrong in Yearclass. Your data are safe; the server's log has details."

_log = logging.getLogger(__name__)


def explain(error: Exception) -> str:
    """A user's mistake in its own words. Anything else is logged, and never shown."""
    if isinstance(error, InputError):
        return str(error)
    _log.error("A page failed", exc_info=error)
    return UNEXPECTED


def report_error(error: Exception) -> None:
    """What happens when a callback raises."""
    tell(explain(error), error=True)


def draw(page: Page, view: View, with_controls: bool = True) -> tuple[Any, Content]:
    """The page's controls and content, or its error state."""
    controls = None
    try:
        controls = page.controls(view) if with_controls else None
        return controls, page.content(view)
    except Exception as error:
        way_out = link_button("Go to the library", href("/"))
        return controls, Content(page.title, "This cannot be shown.", explain(error), [way_out])


def _account() -> Any:
    user = identity.user.get()
    return account(user, href("/logout") if accounts.stamp_of(user) else "") if user else None


def _missing(_view: View) -> Content:
    raise InputError("There is no page at this address.")


@callback(
    Output("page-heading", "children"),
    Output("page-controls", "children"),
    Output("page-body", "children"),
    Output("navigation", "children"),
    Output("stock-picker", "data"),
    Output("stock-picker", "value"),
    Output("shown", "data"),
    Input("route", "data"),
    prevent_initial_call=True,
)
def show(route: dict[str, Any]) -> tuple[Any, ...]:
    """`route` has the URL's path and search, and whether one of the page's controls changed it."""
    path = f"/{dash.strip_relative_path(route['path'])}"
    page = PAGES.get(path) or Page(path, "Not found", "", _missing)
    view = View(Query.parse(route["search"]))
    controls, content = draw(page, view, with_controls=not route["byControl"])
    head = heading(content.subject, content.finding, content.detail, f"finding-{page.title}")
    body = html.Div(content.body)
    if route["byControl"]:
        return head, no_update, body, *[no_update] * 4

    # Dash would otherwise keep what was open or typed in the last page's components.
    middle = (head, dash.remount(html.Div(controls)), dash.remount(body))

    options = [{"value": entry.id, "label": entry.name} for entry in view.catalogue]
    known = any(entry.id == view.stock_id for entry in view.catalogue)
    shown = {
        "path": route["path"],
        "origin": route.get("origin", ""),
        "title": f"{content.subject} · Yearclass",
        "stock": view.stock_id if known else None,
        "stockPage": href(stock.PAGE.path if page is stocks.PAGE else path),
    }
    links = {
        group: [(each.title, each.hint, href(each.path, stock=shown["stock"])) for each in pages]
        for group, pages in GROUPS.items()
    }
    return *middle, [*navigation(links, page.title), _account()], options, shown["stock"], shown


clientside_callback(ClientsideFunction("navigation", "go"), Input("go", "data"))
clientside_callback(
    ClientsideFunction("navigation", "arrived"), Input("shown", "data"), prevent_initial_call=True
)
clientside_callback(
    ClientsideFunction("navigation", "pickStock"),
    Input("stock-picker", "value"),
    State("shown", "data"),
    prevent_initial_call=True,
)
clientside_callback(
    ClientsideFunction("navigation", "writeSettings"),
    Input(EVERY_VALUE, "value"),
    Input(EVERY_SWITCH, "checked"),
    prevent_initial_call=True,
)
