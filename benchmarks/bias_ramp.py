"""How the internal estimate of rho follows the bias ramp: `python -m benchmarks.bias_ramp`."""

import argparse
from contextlib import suppress

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from engine.errors import FitError
from engine.experiments.autocorrelation.assessment import Assessment, fit
from engine.experiments.autocorrelation.biology import ASSESSED, YEARS
from engine.experiments.autocorrelation.estimators import Estimators
from engine.experiments.autocorrelation.simulation import LESS_INFORMATIVE, OperatingModel, simulate

SCENARIOS = {
    "rho -0.25": OperatingModel(rho=-0.25),
    "rho 0.5": OperatingModel(rho=0.5),
    "rho 0.9": OperatingModel(rho=0.9),
    "less informative": LESS_INFORMATIVE,
}
RAMPS = {
    "fitted": None,
    "1 to the assessment": (np.arange(YEARS) < ASSESSED).astype(float),
    "1 in all years": np.ones(YEARS),
}


def main() -> None:
    """Print the mean estimate, and the number of fits that converged, under each ramp."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--replicates", type=int, default=20)
    replicates, rows = range(1, parser.parse_args().replicates + 1), []
    for name, scenario in SCENARIOS.items():
        steepness = None if scenario.estimate_steepness else scenario.steepness
        for replicate in replicates:
            assessment = Assessment(simulate(scenario, 1, replicate)[1], scenario.sigma, steepness)
            estimators = Estimators(assessment)
            for ramp, gamma in RAMPS.items():
                rho = np.nan
                with suppress(FitError):
                    if gamma is None:
                        rho = estimators.by("internal", scenario.rho).rho
                    else:
                        rho = fit(assessment, gamma, None, estimators.zero).rho
                rows.append({"scenario": name, "gamma": ramp, "rho": rho})
    estimates = pd.DataFrame(rows).groupby(["scenario", "gamma"], sort=False)["rho"]
    print(estimates.agg(["mean", "count"]).round(2))


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
