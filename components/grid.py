"""The searchable, sortable grid that lists stocks."""

from typing import Any

import dash_ag_grid as dag
from dash.development.base_component import Component

ROW_HEIGHT = 38


def stock_grid(
    grid_id: str,
    rows: list[dict[str, Any]],
    columns: list[Any],
    visible: int,
    **options: Any,
) -> Component:
    """Rows, each with an `id`, that can be ticked. Only the `visible` ones are ever drawn."""
    settings = {
        "rowSelection": {"mode": "multiRow", "selectAll": "filtered"},
        "rowHeight": ROW_HEIGHT,
        "headerHeight": ROW_HEIGHT,
        "includeHiddenColumnsInQuickFilter": True,
        "animateRows": False,
        "enableCellTextSelection": True,
        "localeText": {"noMatchingRows": "No stock matches the search"},
    }
    return dag.AgGrid(
        id=grid_id,
        rowData=rows,
        columnDefs=columns,
        getRowId="params.data.id",
        defaultColDef={"resizable": False, "suppressMovable": True},
        dashGridOptions=settings,
        className="grid",
        style={"height": ROW_HEIGHT * (max(2, min(len(rows), visible)) + 1) + 4},
        **options,
    )


def text_column(field: str, title: str, flex: float, **more: Any) -> dict[str, Any]:
    """A column that shares out the spare width."""
    return {"field": field, "headerName": title, "flex": flex, "tooltipField": field, **more}


def number_column(field: str, title: str, width: int = 84) -> dict[str, Any]:
    """A narrow column that a search passes over."""
    unsearched = {"getQuickFilterText": {"function": "''"}}
    return {
        "field": field,
        "headerName": title,
        "width": width,
        "type": "rightAligned",
        **unsearched,
    }
