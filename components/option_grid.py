"""The grid in which the rows of a catch options table are added and edited."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import dash_ag_grid as dag

from components.grid import ROW_HEIGHT
from engine.advice.options import POINTS, STATUS_QUO, YEAR_BEFORE, Option, Target, parse_option
from engine.errors import InputError

TARGETS = {
    Target.MSY: "MSY approach",
    Target.RULE: "MSY rule, ignoring Blim",
    Target.F: "F",
    Target.MULTIPLIER: "Multiple of status quo F",
    Target.CATCH: "Catch",
    Target.TAC_CHANGE: "% change from the TAC",
    Target.ADVICE_CHANGE: "% change from the last advice",
    Target.CATCH_CHANGE: "% change from the last catch",
    Target.SSB: "SSB in the advice year",
    Target.SSB_NEXT: "SSB in the year after",
    Target.SSB_CHANGE: "% change in SSB",
}
A_NUMBER = "A number"
_NAMES = {**POINTS, STATUS_QUO: "Status quo F", YEAR_BEFORE: "F of the year before"}
_VISIBLE = 20


def option_grid(options: Sequence[Option], points: Mapping[str, float], year: int) -> Any:
    """A row offers only the reference points that have a value."""

    def row(option: Option) -> dict[str, Any]:
        named = [
            name
            for name in option.target.names
            if name in points or name not in POINTS or name == option.value
        ]
        value = option.value
        return {
            "target": TARGETS[option.target],
            "targets": list(TARGETS.values()),
            "point": _NAMES[value] if isinstance(value, str) else A_NUMBER,
            "points": [A_NUMBER, *(_NAMES[name] for name in named)],
            "value": points.get(value) if isinstance(value, str) else value,
            "title": option.label(year),
        }

    # The keys belong to the menu or button that has the focus, and not to the grid.
    inside = {"editable": False, "suppressKeyboardEvent": {"function": "isInside(params)"}}
    menu = {"cellRenderer": "Menu", **inside}
    columns: list[Any] = [
        {"field": "target", "headerName": "The row sets", "width": 250, **menu},
        {"field": "point", "headerName": "To", "width": 190, **menu},
        {"field": "value", "headerName": "Value", "width": 130, "type": "rightAligned"}
        | {"cellDataType": "number", "valueFormatter": {"function": "briefly(params.value)"}},
        {"field": "title", "headerName": "Name in the table", "flex": 1, "cellDataType": "text"},
        {"colId": "actions", "headerName": "Order", "width": 150, **inside}
        | {"cellRenderer": "RowButtons"},
    ]
    return dag.AgGrid(
        id="advice-grid",
        rowData=[row(each) for each in options],
        columnDefs=columns,
        defaultColDef={
            "editable": True,
            "sortable": False,
            "resizable": False,
            "suppressMovable": True,
        },
        dashGridOptions={
            "rowHeight": ROW_HEIGHT - 6,
            "headerHeight": ROW_HEIGHT - 6,
            "singleClickEdit": True,
            "stopEditingWhenCellsLoseFocus": True,
            "suppressScrollOnNewData": True,
            "animateRows": False,
        },
        className="grid",
        style={"height": (ROW_HEIGHT - 6) * (min(len(options), _VISIBLE) + 1) + 4},
    )


def edited(option: Option, column: str, entry: Any, starts: Mapping[Target, float | str]) -> Option:
    """The row after one of its cells is changed. A new target begins at its value in `starts`."""
    if column == "title":
        return replace(option, title=str(entry or ""))
    if column == "target":
        target = next(key for key, title in TARGETS.items() if title == entry)
        return Option(target, starts[target])
    if column == "point":
        named = [name for name in option.target.names if _NAMES[name] == entry]
        usual = starts[Target.F if "fmsy" in option.target.names else option.target]
        return Option(option.target, named[0] if named else usual)
    if entry is None:
        raise InputError("A row needs a value. To drop the row, press its cross.")
    return replace(parse_option(f"{option.target}:{entry}"), title=option.title)
