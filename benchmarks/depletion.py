"""The blend's risk for simulated stocks that were fished down: `python -m benchmarks.depletion`."""

import argparse

import numpy as np
import pandas as pd

from benchmarks.known_truth import Truth, last_ssb
from engine.forecasters.blend import BLEND

YEARS = 10
# Steepness, autocorrelation, and the F that is reached after 45 years and then kept.
DESIGNS = (
    *((0.4, 0, 0.3), (0.6, 0, 0.55), (0.6, 0, 0.7), (0.6, 0.4, 0.7), (0.8, 0, 0.8)),
    *((1, 0, 0.4), (1, 0, 0.7), (1, 0.4, 0.7)),
)


def compared(steepness: float, rho: float, last_f: float, histories: int) -> dict[str, float]:
    """Mean risks of ending below the lowest SSB on record, and the blend's median over the true."""
    truth, rows = Truth(0.5, rho, steepness, first_f=0.05, last_f=last_f), []
    for stock, process in map(truth.stock, range(histories)):
        assert stock.ssb is not None
        paths = np.array(last_ssb(stock, [BLEND, process], YEARS, draws=400))
        blend, true = np.log(np.median(paths, axis=1))
        rows.append([*(paths < stock.ssb.min()).mean(axis=1), blend - true])
    risk, true_risk, excess = np.mean(rows, axis=0)
    return {"risk": risk, "true risk": true_risk, "median ratio": np.exp(excess)}


def main() -> None:
    """Print a row a design. At a steepness of 1, recruitment does not depend on SSB."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--histories", type=int, default=100, help="simulated for each row")
    histories = parser.parse_args().histories
    table = pd.DataFrame({(h, rho, f): compared(h, rho, f, histories) for h, rho, f in DESIGNS}).T
    print(f"Simulated stocks with a log sd of 0.5, after {YEARS} more years")
    print(table.rename_axis(["steepness", "rho", "last F"]).round(2))


if __name__ == "__main__":
    main()
