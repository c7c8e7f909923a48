"""Check projected intervals and risks against what later assessments found.

python -m benchmarks.risk [--write]

Each stock is left out of the revisions that its doubt is learned from.
"""

import argparse
import json
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import ndtri

from components.figures.doubt import reliability_figure
from components.report.static import image
from engine.doubt import measured
from engine.doubt.pattern import RevisionPattern, revision_tails, two_piece
from engine.doubt.reliability import Check
from engine.forecasters.registry import DEFAULT_METHODS, METHODS
from engine.projection.preparation import prepare
from engine.projection.project import projectors
from engine.projection.settings import ProjectionSettings
from engine.records import Floats
from scripts.fit_doubt import fit_without, own_records, pinball
from scripts.reference_stocks import DATA
from scripts.revision_cases import revision_cases
from workspace.readers import read_paths

LEVELS = {"q05": 0.05, "q50": 0.5, "q95": 0.95}
# Limits as shares of the median SSB, for each of which a risk is stated and then checked.
LIMITS = np.geomspace(0.25, 2, 25)
PICTURE = Path(__file__).parents[1] / "docs" / "pictures" / "reliability.png"
STATED_RISKS = [0, 0.01, 0.025, 0.075, 0.15, 0.3, 0.5, 0.7, 0.9, 1]
# The pattern of revisions learned without a stock, by its name.
Patterns = Callable[[str], RevisionPattern]
Row = dict[str, object]


def checked(paths: Floats, outcome: float) -> Row:
    """One forecast of log SSB against its outcome."""
    quantiles = np.quantile(paths, list(LEVELS.values()))
    limits = np.median(paths) + np.log(LIMITS)
    losses = [
        pinball(np.array(outcome), q, level)
        for q, level in zip(quantiles, LEVELS.values(), strict=True)
    ]
    return {
        "held": quantiles[0] <= outcome <= quantiles[2],
        "below": outcome < quantiles[0],
        "loss": float(np.mean(losses)),
        "stated": (paths[:, None] < limits).mean(axis=0),
        "came_true": outcome < limits,
    }


def projected(data: Path, patterns: Patterns) -> Iterator[Row]:
    """Each stock with the catches that were then taken, with and without doubt about it."""
    stocks = {stock.name: stock for stock in read_paths([data / "age_structured"]).stocks}
    for name, later in pd.read_csv(data / "outcomes" / "ssb.csv").groupby("stock"):
        pattern, catches = patterns(name), later["catch"].ffill().fillna(0)
        plan = ProjectionSettings(years=len(later), harvest=f"catch:{','.join(map(str, catches))}")
        for check, uncertainty in ((Check.PROJECTIONS, "history"), (Check.NO_DOUBT, "none")):
            basis = prepare(stocks[name], plan.replace(uncertainty=uncertainty), pattern)
            result = projectors(basis, [METHODS[DEFAULT_METHODS[0]]])[0].planned
            for horizon, row in enumerate(later.itertuples(), 1):
                paths = np.log(np.maximum(result.during("ssb", row.year), 1e-9))
                labels = {"check": check.value, "stock": name, "horizon": horizon}
                yield labels | checked(paths, np.log(row.ssb)) | {"median": np.median(paths)}


def revised(cases: pd.DataFrame, patterns: Patterns) -> Iterator[Row]:
    """Past assessments give no numbers at age, so only their last SSB and the next are checked."""
    scores = ndtri((np.arange(400) + 0.5) / 400)
    for (source, name), rows in cases.groupby(["source", "stock"]):
        pattern = patterns(name)
        tails = zip(*revision_tails(pattern, own_records(rows)), strict=True)
        for row, (low, high) in zip(rows.itertuples(), tails, strict=True):
            for horizon, (outcome, growth) in enumerate(
                [(row.last, 1), (row.following, pattern.growth)]
            ):
                if not np.isnan(outcome):
                    labels = {"check": Check[source].value, "stock": name, "horizon": horizon}
                    yield labels | checked(growth * two_piece(scores, low, high), outcome)


def coverage(checks: pd.DataFrame) -> pd.DataFrame:
    """The columns of `coverage_table`."""
    groups = checks.groupby(["check", "horizon"], sort=False)
    sizes = groups["stock"].agg(stocks="nunique", n="size")
    return sizes.join(groups[["held", "below", "loss"]].mean()).reset_index()


def reliability(checks: pd.DataFrame) -> pd.DataFrame:
    """The columns of `reliability_table`."""
    events = checks[["check", "stated", "came_true"]].explode(["stated", "came_true"])
    events = events.astype({"stated": float, "came_true": float}).reset_index(drop=True)
    bands = pd.cut(events["stated"], STATED_RISKS, include_lowest=True).rename("band")
    return events.groupby(["check", bands], observed=True).mean().reset_index("check")


def main() -> None:
    """Print the coverage, the quantile loss and the reliability table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DATA, help="the folder of reference data")
    parser.add_argument("--write", action="store_true", help="keep them for the app and the manual")
    arguments = parser.parse_args()
    cases = revision_cases(arguments.data)
    patterns = cache(lambda stock: fit_without(stock, *cases))
    checks = pd.DataFrame([*projected(arguments.data, patterns), *revised(cases[0], patterns)])
    tables = {"COVERAGE": coverage(checks).round(3), "RELIABILITY": reliability(checks).round(3)}
    overall = checks.groupby("check")[["held", "below", "loss"]].mean().round(4).reset_index()
    medians = checks.dropna(subset="median").pivot(
        index=["horizon", "stock"], columns="check", values="median"
    )
    moved = np.expm1(medians[Check.PROJECTIONS] - medians[Check.NO_DOUBT]).rename("median_moved")
    for table in (
        overall,
        *tables.values(),
        moved.groupby("horizon").describe().round(3).reset_index(),
    ):
        print(table.to_string(index=False), end="\n\n")
    if arguments.write:
        _write(tables)


def _write(tables: dict[str, pd.DataFrame]) -> None:
    source = f'"""{measured.__doc__}"""\n\n'
    for name, table in tables.items():
        rows = (json.dumps(row)[1:-1] for row in table.to_numpy().tolist())
        source += f"{name} = (\n" + "".join(f"    ({row}),\n" for row in rows) + ")\n"
    Path(measured.__file__).write_text(source, encoding="utf-8")
    PICTURE.write_bytes(image(reliability_figure(tables["RELIABILITY"]), "png"))


if __name__ == "__main__":
    main()
