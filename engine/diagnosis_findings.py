"""What a diagnosis says, in sentences."""

import numpy as np

from engine.curves.appraisal import Depensation
from engine.dcca import WINDOW
from engine.diagnosis import Diagnosis
from engine.driver import Driver
from engine.numbers import fixed, moved, p_value

VERDICTS = {
    Driver.SPAWNING_BIOMASS: "Spawning biomass appears to drive it.",
    Driver.ENVIRONMENT: "The environment, more than spawning biomass, appears to drive it.",
    Driver.EDGE_CASE: "It moves with spawning biomass, but may be the cause, not the effect.",
}


def stock_finding(diagnosis: Diagnosis) -> str:
    """The last regime shift, and the verdict on the driver."""
    *earlier, last = diagnosis.regimes
    shift = f"Recruitment shows no regime shift from {last.first_year} to {last.last_year}."
    if earlier:
        change = float(np.expm1(last.mean - earlier[-1].mean))
        shift = f"Recruitment {moved(change)} in {last.first_year}"
        shift += f", the last of {len(earlier)} shifts." if len(earlier) > 1 else "."
    found = diagnosis.classification
    return f"{shift} {VERDICTS[found.driver]}" if found else shift


def driver_evidence(diagnosis: Diagnosis) -> str:
    """The test behind the verdict."""
    found = diagnosis.classification
    if found is None:
        return f"The driver cannot be tested: {diagnosis.status}."
    pairs = f"{found.pairs} pairs"
    if found.pairs_tested < found.pairs:
        pairs = f"the {found.pairs_tested} of {pairs} that are not far past the peak of a dome"
    evidence = (
        f"Spearman's correlation with parent SSB is {fixed(found.spearman)} "
        f"({p_value(found.p_value)}) over {pairs}."
    )
    if found.driver is Driver.EDGE_CASE:
        lag = -found.lags[found.lags < 0][found.cross_correlation[found.lags < 0].argmax()]
        evidence += f" It is at least as strong with recruitment leading SSB by {lag} years."
    if np.isnan(found.dcca):
        evidence += f" DCCA needs {WINDOW + 1} consecutive pairs that vary about their trend."
    else:
        evidence += f" With local trends removed (DCCA), the correlation is {fixed(found.dcca)}."
    if found.driver is Driver.SPAWNING_BIOMASS and len(diagnosis.regimes) > 1:
        evidence += " A shift in such a stock may only reflect the change in its SSB."
    return evidence


def depensation_finding(test: Depensation) -> str:
    """The F-test in a sentence."""
    verdict = "Depensation is supported" if test.found else "No evidence of depensation"
    return (
        f"{verdict}: Saila-Lorda's c is {fixed(test.c)} (above 1 is depensatory), and against "
        f"Ricker F(1, {test.residual_df}) = {fixed(test.f)}, {p_value(test.p_value)}."
    )
