"""CPU time of the catch-at-age fit and its experiment: `python -m benchmarks.assessment`."""

import argparse
import time
from collections.abc import Callable

import numpy as np
from scipy.optimize import minimize
from threadpoolctl import threadpool_limits

from engine.experiments.autocorrelation.assessment import Assessment, first_guess, fit
from engine.experiments.autocorrelation.biology import YEARS
from engine.experiments.autocorrelation.curvature import hessian
from engine.experiments.autocorrelation.likelihood import Likelihood
from engine.experiments.autocorrelation.penalties import penalty
from engine.experiments.autocorrelation.simulation import OperatingModel, simulate
from engine.records import Floats, Integers
from workspace.experiments.autocorrelation import EXPERIMENT

FIT_TARGET_SECONDS, CORES = 0.5, 2
TARGET_SECONDS = {"quick": 120, "full": 3600}
GAMMA = np.ones(YEARS)


def seconds(work: Callable[[], object], times: int = 1) -> float:
    """The CPU time of one call."""
    start = time.process_time()
    for _ in range(times):
        work()
    return (time.process_time() - start) / times


def by_bfgs(assessment: Assessment, free: Integers) -> float:
    """The minimum by SciPy's BFGS, from the same first guess and with the same exact gradient."""
    sigma = assessment.sigma
    x = first_guess(assessment, correction := GAMMA * sigma**2 / 2)

    def objective(values: Floats) -> tuple[float, Floats]:
        x[free] = values
        model = Likelihood(x, assessment.data, correction)
        prior = penalty(x, sigma, GAMMA, steepness_prior=False)
        value = np.nan_to_num(model.value + prior.value, nan=1e9)
        return value, np.nan_to_num(model.gradient + prior.gradient)[free]

    with np.errstate(all="ignore"):
        return float(minimize(objective, x[free], jac=True, options={"gtol": 1e-3}).fun)


def compare_fits(replicates: int) -> None:
    """A fit from nothing, beside BFGS; and the Hessian, beside differences of the gradient."""
    data = [simulate(OperatingModel(rho=0.5), 1, n)[1] for n in range(1, replicates + 1)]
    cases = [Assessment(each, 0.4, 0.65) for each in data]
    # The first call loads the compiled kernels.
    first = fit(cases[0], GAMMA, 0.0)
    ours: list[float] = []
    theirs: list[float] = []
    newton = seconds(lambda: ours.extend(fit(each, GAMMA, 0.0).objective for each in cases))
    bfgs = seconds(lambda: theirs.extend(by_bfgs(each, first.free) for each in cases))
    print(
        f"A fit from the first guess, with its Hessian: {1000 * newton / replicates:.0f} ms, "
        f"{newton / replicates / FIT_TARGET_SECONDS:.2f} of the target and {newton / bfgs:.2f} of "
        f"BFGS's time. BFGS's minima are {np.subtract(theirs, ours).min():+.1e} to "
        f"{np.subtract(theirs, ours).max():+.1e} from ours."
    )
    model = first.model
    gradient = seconds(lambda: Likelihood(model.x, model.data, model.correction).gradient, 200)
    exact = seconds(lambda: hessian(model), 20)
    print(
        f"The exact Hessian: {1000 * exact:.1f} ms, "
        f"{exact / (2 * len(first.free) * gradient):.2f} of the time of central differences."
    )


def main() -> None:
    """Time single fits, then a few replicates of the whole design, and scale those up."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--replicates", type=int, default=3)
    replicates = parser.parse_args().replicates
    with threadpool_limits(1):
        compare_fits(replicates)
    design = EXPERIMENT.design("full", {"replicates": replicates})
    each = seconds(lambda: EXPERIMENT.run(design, jobs=1, use_cache=False)) / replicates
    for name, target in TARGET_SECONDS.items():
        total = each * EXPERIMENT.presets[name].replicates
        print(
            f"The {name} preset, scaled from {replicates} replicates: {total:.0f} s of CPU, "
            f"{total / CORES / target:.2f} of the target if shared by {CORES} cores."
        )


if __name__ == "__main__":
    main()
