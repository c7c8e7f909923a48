"""The public sources on the Stocks page: their tiles, the list to pick from, and the outcome."""

from collections.abc import Iterable, Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html

from components.blocks import aria, card, icon, note, notice
from components.grid import number_column, stock_grid, text_column
from engine.numbers import counted
from workspace.sources import PublicSource

_ABOUT = {
    "ices": [text_column("name", "Stock", 1), text_column("description", "Description", 3.6)],
    "noaa": [text_column("name", "Stock", 3), text_column("region", "Region", 1.5)],
}
_COLUMNS = [
    {"field": "species", "hide": True},
    number_column("assessment_year", "Latest", 84),
    number_column("assessments", "Assessments", 124),
]


def is_picked_from(key: str) -> bool:
    """Whether the source's button opens a list, or loads everything."""
    return key in _ABOUT


def sources_card(sources: Iterable[PublicSource], invite: bool) -> Any:
    """A tile for each source, and the place for progress and then for its outcome."""
    invitation = html.P(
        "There are no real stocks here yet. Load published assessments to try Yearclass on.",
        className="invitation",
    )
    replace = dmc.Switch(
        id="source-replace",
        label="Replace stocks of the same name",
        size="xs",
        checked=False,
        display="none" if invite else None,
    )
    return card(
        "Public stocks",
        invitation if invite else None,
        html.Fieldset([_tile(each, invite) for each in sources], id="source-tiles"),
        html.Div(id="source-outcome"),
        help_text="These buttons download from each source's own site. None of your data is sent. "
        "A stock whose name is taken by other data is saved with a number, unless you replace it.",
        actions=[replace],
    )


def _tile(source: PublicSource, invite: bool) -> Any:
    verb, picture = ("Search", "search") if is_picked_from(source.key) else ("Load", "download")
    button = dmc.Button(
        f"{verb} {source.title}",
        id={"source": source.key},
        leftSection=icon(picture),
        variant="filled" if invite else "default",
        size="xs",
    )
    return html.Div([button, html.P(source.summary), html.Small(f"Licence: {source.licence}")])


def working(job: dict[str, Any]) -> Any:
    """Its arrival starts the job. A store that stayed on the page would do so at each redraw."""
    bar = dmc.Progress(id="source-bar", value=100, animated=True, **aria(label="Progress"))
    parts = [
        dcc.Store(id="source-job", data=job),
        dcc.Store(id="source-done"),
        html.Div([html.P("Starting…", id="source-label", role="status"), bar]),
        dmc.Button("Cancel", id="source-cancel", variant="default", size="xs"),
    ]
    return html.Div(parts, id="source-progress")


def picker(source: PublicSource, offers: Sequence[dict[str, Any]], notes: Sequence[str]) -> Any:
    """Search a source's stocks and tick some."""
    search = dmc.TextInput(
        id="source-search",
        placeholder=f"Search {counted(len(offers), 'stock')} by name, species or area",
        leftSection=icon("search"),
        **{"data-autofocus": True, **aria(label=f"Search {source.title}")},
    )
    rows = [{"id": offer["name"], **offer} for offer in offers]
    actions = [
        dmc.Switch(id="source-vintages", label="With past assessments", checked=True, mr="auto"),
        dmc.Button(f"Load all {len(rows):,}", id="source-all", variant="default"),
        dmc.Button("Load ticked", id="source-ticked", disabled=True),
    ]
    return _dialogue(
        source.title,
        dcc.Store(id="source-key", data=source.key),
        notice("warning", "From a saved copy", notes),
        search,
        stock_grid("source-offers", rows, [*_ABOUT[source.key], *_COLUMNS], visible=10),
        _terms(source),
        dmc.Group(actions, gap="xs", className="footer"),
    )


def receipt(
    source: PublicSource, summary: str, problems: Sequence[str], notes: Sequence[str]
) -> Any:
    """What was saved, what was left out, and on what terms it may be used."""
    return _dialogue(
        source.title,
        html.H3(summary),
        notice("warning", f"{counted(len(problems), 'problem')}: left out", problems),
        notice("info", "How it was read", notes),
        _terms(source),
        html.Div(dmc.Button("Done", id="source-finish"), className="footer"),
        id="source-receipt",
    )


def _terms(source: PublicSource) -> Any:
    return note(f"Licence: {source.licence}. Cite {source.credit}")


def _dialogue(title: str, *parts: Any, **more: Any) -> Any:
    return dmc.Modal(
        dmc.Stack(parts, gap="xs"),
        title=title,
        opened=True,
        size=940,
        closeOnClickOutside=False,
        closeButtonProps={"aria-label": "Close"},
        className="source-dialogue",
        **more,
    )
