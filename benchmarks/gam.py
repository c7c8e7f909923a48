"""The GAM ensemble against mgcv, on a simulated stock: `python -m benchmarks.gam`."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from engine.backtest.settings import BacktestSettings
from engine.backtest.unit import backtest_unit
from engine.covariates.covariate import Covariate
from engine.criteria import akaike_weights
from engine.forecast import OK
from engine.forecasters.registry import METHODS
from engine.gam.candidates import COHORT, SSB
from engine.gam.ensemble import fit_ensemble
from engine.gam.reml import design
from engine.history import History
from engine.stock import Stock

YEARS, ISSUE_DATES = np.arange(1983, 2021), 14
TIMES_MGCV, LARGE_SECONDS = 3, 60
# With SSB and the cohort, these groups make 70 and 800 models.
PAPER = ["demographic"] * 3 + ["environment"] * 6
LARGE = ["demographic"] * 3 + ["heat"] * 4 + ["wind"] * 3 + ["prey"] * 3


def simulated(groups: list[str]) -> Stock:
    """A stock as long as the sandeel of area 1r, which the last covariate helps to drive."""
    rng = np.random.default_rng(1)
    z, log_ssb = rng.normal(size=(len(groups), len(YEARS))), rng.normal(12, 0.6, len(YEARS))
    x = 18 - 0.5 * z[-1] - 0.4 * (log_ssb - 12) ** 2 + 0.5 * np.sin(YEARS / 6)
    covariates = [
        Covariate(name=f"z{number}", years=YEARS, values=z[number], group=group, delay=-1)
        for number, group in enumerate(groups)
    ]
    recruitment = np.exp(x + rng.normal(0, 0.5, len(YEARS)))
    return Stock.from_rows("Simulated", YEARS, recruitment, np.exp(log_ssb), covariates=covariates)


def backtest_seconds(stock: Stock) -> float:
    """CPU time of the whole backtest: the fits, 1,000 draws of the mixture, and the scores."""
    settings = BacktestSettings(horizons=(1,), min_train=len(YEARS) - ISSUE_DATES)
    start = time.process_time()
    rows = backtest_unit(stock, METHODS["gam_ensemble"], settings)
    if (rows["status"] == OK).sum() != ISSUE_DATES:
        sys.exit("The backtest failed at some issue date.")
    return time.process_time() - start


def against_mgcv(stock: Stock) -> tuple[float, pd.DataFrame]:
    """mgcv's CPU time for the same fits, and each model's AICc and prediction from both."""
    series = pd.DataFrame({each.name: each.values for each in stock.covariates})
    series = series.assign(ssb=np.log(stock.parent_ssb(YEARS)), year=YEARS.astype(float))
    rows = []
    for origin in YEARS[-ISSUE_DATES - 1 : -1].tolist():
        ensemble = fit_ensemble(History.of(stock, origin))
        values = series[series["year"] == origin + 1].to_numpy().T
        means, _ = ensemble.fits.predict(design(ensemble.fits.terms, list(values), 1))
        for model, aicc in enumerate(ensemble.fits.aicc):
            terms = ensemble.formula(model).replace(SSB, "ssb, k=4").replace(COHORT, "year, k=4")
            rows.append((origin, f"x ~ {terms.replace('Mean only', '1')}", aicc, means[model, 0]))
    ours = pd.DataFrame(rows, columns=["origin", "formula", "aicc", "mean"])
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        series.assign(x=np.log(stock.recruitment)).to_csv(folder / "series.csv", index=False)
        ours.to_csv(folder / "models.csv", index=False)
        command = ["Rscript", str(Path(__file__).with_suffix(".R")), name]
        seconds = float(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
        return seconds, ours.join(pd.read_csv(folder / "results.csv").add_prefix("mgcv_"))


def main() -> None:
    """Print the times and the agreement, and fail if a target is missed."""
    paper, large = simulated(PAPER), simulated(LARGE)
    # Compiling, or loading what was compiled, is left out, as is starting R.
    backtest_seconds(paper)
    ours, (theirs, fits), many = (
        backtest_seconds(paper),
        against_mgcv(paper),
        backtest_seconds(large),
    )
    count, large_count = (len(fit_ensemble(History.of(each)).weights) for each in (paper, large))
    print(f"{count} models at {ISSUE_DATES} issue dates: {ours:.3f} s; mgcv {theirs:.1f} s")
    print(f"{theirs / ours:.0f} times as fast (target: at least {TIMES_MGCV})")
    print(f"{large_count} models: {many:.2f} s (target: at most {LARGE_SECONDS})")
    close = ((fits["mean"] - fits["mgcv_mean"]).abs() < 0.005).sum()
    apart = max(
        abs(akaike_weights(f["aicc"]) @ f["mean"] - akaike_weights(f["mgcv_aicc"]) @ f["mgcv_mean"])
        for _, f in fits.groupby("origin")
    )
    print(f"{close} of {len(fits)} predictions of log recruitment are within 0.005 of mgcv's")
    print(f"The ensemble means differ by at most {apart:.4f}")
    sys.exit(theirs < TIMES_MGCV * ours or many > LARGE_SECONDS)


if __name__ == "__main__":
    main()
