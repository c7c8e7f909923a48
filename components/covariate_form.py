"""The fields that say how a covariate is used."""

from collections.abc import Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import html

from components.blocks import aria, help_tip
from engine.covariates.covariate import MAX_SHIFT, Covariate

HELP = {
    "Group": "A model takes only so many variables from one group, so put series that say much the "
    "same in one. SSB is in the group demographic.",
    "Lag": "Years from a value to the recruitment that it acts on. Blank is the spawning year, "
    "which is the recruitment age.",
    "Delay": "0 if a year's value is known when that year's recruitment is first estimated, 1 if a "
    "year later, and −1 if a year sooner, as this winter's temperature may be.",
    "Log": "Models take the logarithm, as suits abundance and biomass.",
}


def labelled(title: str) -> list[Any]:
    """A field's title with its help."""
    return [title, help_tip(HELP[title])] if title in HELP else [title]


def years_input(name: str, identity: Any, value: int | None, lag: int, **more: Any) -> Any:
    """The lag or the delay. `lag` is what a blank lag stands for."""
    return dmc.NumberInput(
        id=identity,
        value="" if value is None else value,
        placeholder=f"{lag} (spawning)" if name == "lag" else "0",
        min=0 if name == "lag" else -1,
        max=MAX_SHIFT,
        allowDecimal=False,
        **more,
    )


def settings_table(covariates: Sequence[Covariate], removable: set[str], lag: int) -> Any:
    """A row of fields for each covariate, with ids {"covariate": field, "row": its place}."""
    titles = ("Use", "Covariate", "Group", "Lag", "Delay", "Log", "")
    head = html.Tr([html.Th(labelled(title), scope="col") for title in titles])
    rows = [_row(row, each, each.name in removable, lag) for row, each in enumerate(covariates)]
    return html.Table([html.Thead(head), html.Tbody(rows)], className="covariate-form")


def _row(row: int, each: Covariate, removable: bool, lag: int) -> Any:
    def own(field: str, kind: str = "covariate") -> dict[str, Any]:
        return {
            "id": {kind: field, "row": row},
            "size": "xs",
            **aria(label=f"{each.name}: {field}"),
        }

    def years(field: str) -> Any:
        given = own(field)
        return years_input(field, given.pop("id"), getattr(each, field), lag, **given)

    remove = html.Button(
        "Remove",
        id={"covariate-remove": row},
        className="download",
        **aria(label=f"Remove {each.name}"),
    )
    cells: tuple[Any, ...] = (
        dmc.Checkbox(checked=each.used, **own("used", "covariate-switch")),
        [each.name, f" ({each.unit})" if each.unit else "", html.Small(each.source)],
        dmc.TextInput(value=each.group, **own("group")),
        years("lag"),
        years("delay"),
        dmc.Checkbox(checked=each.log, **own("log", "covariate-switch")),
        remove if removable else None,
    )
    return html.Tr([html.Td(cell) for cell in cells])
