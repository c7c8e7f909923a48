"""Add the current format's workspace to this folder: `python -m tests.workspace.formats.write`.

Its stocks are simulated. Run it as a format is released, and never again for that format.
"""

import json
import os
import tempfile
from pathlib import Path

import numpy as np

from engine.backtest.settings import BacktestSettings
from engine.examples import example_stocks
from engine.hindcast.settings import HindcastSettings
from engine.regimes.settings import RegimeSettings
from engine.report.settings import ReportSettings
from tests.runs import computed
from workspace import accounts, backup, library, start_numbers
from workspace.database import FORMAT_VERSION
from workspace.experiments.registry import experiment_named
from workspace.readers import File
from workspace.runs import backtest, compare, experiments, hindcast, kinds, report, store

FOLDER = Path(__file__).parent
ACCOUNT, PASSWORD = "tester", "a password for a test"


def fill():
    """Every kind of thing that a user can store."""
    examples = example_stocks()
    warm = next(stock for stock in examples if stock.name.startswith("Temperature"))
    earlier = warm.replace(assessment_year=2020, at_age=None, covariates=())
    warm = warm.replace(assessment_year=2026, vintages=(earlier,))
    others = [stock.replace(at_age=None) for stock in examples[:2]]
    first, second, third = (each.id for each in library.add([warm, *others]))
    renamed = others[0].replace(name="Þorskur (simulated)", excluded_years=(1990,))
    library.update(second, 1, renamed, "Edited")
    library.delete([third])
    accounts.add(ACCOUNT, PASSWORD)

    rows = np.linspace(0.8, 1.2, 5)[:, None] * warm.at_age.numbers[-1]
    text = "\n".join(" ".join(map(str, row)) for row in rows)
    key = start_numbers.keep(File("start.bsn", text.encode()))
    quick = BacktestSettings(draws=20, min_train=35, horizons=(1,))
    written = ReportSettings(methods=("mean",), draws=20, years=3, horizons=(1,), simulations=0)
    detection = experiment_named("detection")
    small = detection.quick.replace(replicates=100, steepness=(0.5,), sigma=(0.5,))
    for submit in (
        lambda: backtest.submit([first, second], ("blend", "mean"), quick),
        lambda: hindcast.submit([first], ("mean", "ar1"), HindcastSettings(draws=20)),
        lambda: compare.submit([first, second], RegimeSettings(simulations=0)),
        lambda: experiments.submit(detection, small),
        lambda: report.submit(first, report.ReportRequest(settings=written, bootstrap=key)),
    ):
        assert computed(submit()).state is store.State.DONE
    return key


def holdings():
    """What the workspace holds, as the product reads it, in plain values."""
    stocks = {entry.id: library.get(entry.id) for entry in library.entries()}
    return {
        "stocks": {key: json.loads(each.stock.model_dump_json()) for key, each in stocks.items()},
        "deleted": [entry.id for entry in library.entries(deleted=True)],
        "runs": {
            run.id: {
                "kind": run.kind,
                "title": run.title,
                "stocks": [stock.name for stock in store.snapshot(run.id)],
                "tables": {
                    name: _outline(kinds.table(run, name)) for name in kinds.table_names(run)
                },
            }
            for run in store.recent()
        },
    }


def _outline(table):
    sums = table.select_dtypes("number").astype(float).replace([np.inf, -np.inf], 0).sum()
    return {"rows": len(table), "columns": {name: sums.get(name) for name in table}}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["YEARCLASS_HOME"] = home
        bootstrap = fill()
        backup.back_up(FOLDER / f"{FORMAT_VERSION}.zip")
        held = json.dumps({**holdings(), "bootstrap": bootstrap})
        (FOLDER / f"{FORMAT_VERSION}.json").write_text(f"{held}\n")
