"""What the detectors say of one stock, in sentences."""

import pandas as pd

from engine.curves.appraisal import SIGNIFICANCE
from engine.forecast import OK
from engine.numbers import fixed, moved, percent, risk, spoken
from engine.regimes.null import ANY, STEP
from engine.regimes.registry import DETECTORS
from engine.regimes.survey import YEARS_COMPARED, Survey

# With fewer, even the strongest result may not reach 5% once every detector is allowed for.
ENOUGH_SERIES = 119
_COUNTS = ("no", "one", "two", "three", "four")


def agreement_finding(found: Survey) -> tuple[str, str]:
    """The date that most detectors share, and then what each one says."""
    ran, years = found.ran, found.history.years
    each = "; ".join(
        f"{DETECTORS[key].label}: {', '.join(map(str, detection.shifts)) or 'none'}"
        for key, detection in ran.items()
    )
    detail = f"{each}. A shift is dated to the first year of the new regime."
    if not found.groups:
        finding = f"None of the {_COUNTS[len(ran)]} detectors finds a shift"
        return f"{finding} from {years[0]} to {years[-1]}.", ""
    if not found.agreed:
        alone = [DETECTORS[key].label for key, detection in ran.items() if detection.shifts]
        if len(alone) == 1:
            return f"Only one detector, {alone[0]}, finds a shift.", detail
        return f"{_COUNTS[len(alone)].capitalize()} detectors find shifts, but none agree.", detail
    best, *others = found.agreed
    who = f"{_COUNTS[len(best.dates)].capitalize()} of {_COUNTS[len(ran)]}"
    if len(best.dates) == len(ran):
        who = f"All {_COUNTS[len(ran)]}" if len(ran) > 2 else "Both"
    when = f"{'in' if len(set(best.dates.values())) == 1 else 'around'} {best.year}"
    finding = (
        f"{who} detectors agree on a shift {when}, when recruitment "
        f"{moved(found.change(best.year))}."
    )
    detail += f" The change is in the geometric mean of up to {YEARS_COMPARED} years either side."
    if others:
        also = spoken(sorted(group.year for group in others))
        detail = f"At least two also agree on {also}. {detail}"
    return finding, detail


def null_finding(table: pd.DataFrame, simulations: int) -> tuple[str, str]:
    """Whether autocorrelation alone could explain the result, and the figures that say so."""
    rows = table.set_index("detector")
    overall, step = rows.loc[ANY], rows.loc[STEP]
    evidence = (
        f"Of {simulations:,} simulated series with no shift and an autocorrelation of "
        f"{fixed(overall.null_rho)}, {risk(overall.p_value)} give as strong a result, and some "
        f"detector reports a shift in {percent(overall.false_alarm)}."
    )
    if step.shift_years:
        evidence += (
            f" A step in {step.shift_years} passes the test that allows for autocorrelation."
        )
    if overall.p_value <= SIGNIFICANCE:
        return "Autocorrelation alone is unlikely to explain this series.", evidence
    if simulations < ENOUGH_SERIES:
        return "These are too few series to rule out chance.", evidence
    if overall.p_value <= 2 * SIGNIFICANCE or step.shift_years:
        return "The evidence of a shift is suggestive, but chance cannot be ruled out.", evidence
    if not overall.shift_years:
        return "Nothing here needs a shift to explain it.", evidence
    return "Autocorrelation alone could explain this series.", evidence


def detector_remarks(found: Survey) -> list[str]:
    """What each detector has to say of its own result, or why it has none."""
    return [
        f"{DETECTORS[key].label}: {each.note or f'not applied ({each.status}).'}"
        for key, each in found.detections.items()
        if each.note or each.status != OK
    ]
