"""Refit how much assessments are revised: python -m scripts.fit_doubt [--write]"""

import argparse
from dataclasses import asdict, fields, replace
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import curve_fit, minimize

from engine.doubt import learned
from engine.doubt.pattern import Z95, OwnRecord, RevisionPattern, width_and_shift
from engine.records import Floats
from scripts.reference_stocks import DATA
from scripts.revision_cases import revision_cases

TAILS = (0.05, 0.95)
LEVELS = np.arange(0.05, 1, 0.1)
_SEARCHED = ("sd_power", "size_power", "persistence")


def weights(cases: pd.DataFrame) -> Floats:
    """ICES and NOAA count alike, and so does each stock within them."""
    stocks = cases.groupby("source")["stock"].transform("nunique")
    weight = 1 / (stocks * cases.groupby("stock")["stock"].transform("size"))
    return np.asarray(weight / weight.sum())


def pinball(outcome: Floats, quantile: Floats, level: float) -> Floats:
    """The loss that the true quantile makes least."""
    return np.maximum(level * (outcome - quantile), (level - 1) * (outcome - quantile))


def own_records(cases: pd.DataFrame) -> OwnRecord:
    """What each case's assessment knew of its own error."""
    return OwnRecord(**{each.name: cases[each.name].to_numpy(float) for each in fields(OwnRecord)})


def fit(ssb: pd.DataFrame, year_classes: pd.DataFrame) -> RevisionPattern:
    """The general tails are quantiles. A stock's own record is weighed by quantile loss."""
    both = ssb.dropna(subset="following")
    low, high = _tails(ssb, "last")
    general = RevisionPattern(
        low=low,
        high=high,
        growth=float(np.ptp(_tails(both, "following")) / np.ptp(_tails(both, "last"))),
        usual_sd=float(np.exp(_mean(ssb.assign(log_sd=np.log(ssb["stated_sd"])), "log_sd"))),
        usual_size=_mean(ssb, "size"),
        usual_bias=_mean(ssb, "bias"),
        **dict.fromkeys(_SEARCHED, 0.0),
        **_settling(year_classes),
    )
    own, weight, outcome = own_records(ssb), weights(ssb), ssb["last"].to_numpy()
    quantiles = np.quantile(outcome, LEVELS, weights=weight, method="inverted_cdf")

    def with_values(values: Floats) -> RevisionPattern:
        return replace(general, **dict(zip(_SEARCHED, map(float, values), strict=True)))

    def loss(values: Floats) -> float:
        width, shift = width_and_shift(with_values(values), own)
        forecasts = zip(np.outer(quantiles, width) + shift, LEVELS, strict=True)
        return float(sum(weight @ pinball(outcome, each, level) for each, level in forecasts))

    return with_values(minimize(loss, [0.3] * 3, method="Powell", bounds=[(0, 1)] * 3).x)


def _tails(cases: pd.DataFrame, column: str) -> list[float]:
    ends = np.quantile(cases[column], TAILS, weights=weights(cases), method="inverted_cdf")
    return [float(end) for end in ends]


def _mean(cases: pd.DataFrame, column: str) -> float:
    known = cases.dropna(subset=column)
    return float(weights(known) @ known[column])


def _settling(year_classes: pd.DataFrame) -> dict[str, float]:
    """Each sd is that of a normal with the same 90% range."""
    sds = {
        seen: np.ptp(_tails(rows, "revision")) / (2 * Z95)
        for seen, rows in year_classes.groupby("years_seen")
    }
    fitted, _ = curve_fit(
        lambda seen, newest, oldest, fall: oldest + (newest - oldest) * fall**seen,
        list(sds),
        list(sds.values()),
        p0=[0.6, 0.2, 0.6],
        bounds=(0, [3, 3, 1]),
    )
    return dict(zip(("newest_sd", "oldest_sd", "settling"), map(float, fitted), strict=True))


def fit_without(stock: str, ssb: pd.DataFrame, year_classes: pd.DataFrame) -> RevisionPattern:
    """The pattern of every other stock."""
    return fit(ssb[ssb["stock"] != stock], year_classes[year_classes["stock"] != stock])


def main() -> None:
    """Print the refitted numbers beside those in use."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DATA, help="the folder of reference data")
    parser.add_argument("--write", action="store_true", help="put the new numbers into use")
    arguments = parser.parse_args()
    pattern = asdict(fit(*revision_cases(arguments.data)))
    print(pd.DataFrame({"in use": asdict(learned.LEARNED), "refitted": pattern}).round(3))
    if arguments.write:
        numbers = "".join(f"    {name}={round(value, 3)},\n" for name, value in pattern.items())
        imports = f"from {RevisionPattern.__module__} import RevisionPattern"
        Path(learned.__file__).write_text(
            f'"""{learned.__doc__}"""\n\n{imports}\n\nLEARNED = RevisionPattern(\n{numbers})\n',
            encoding="utf-8",
        )


if __name__ == "__main__":
    main()
