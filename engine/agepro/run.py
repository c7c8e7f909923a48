"""Run an AGEPRO case: standard, rebuilding or P*."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from engine.agepro.case import Case, PStar, Rebuilding, Target
from engine.agepro.differences import conventions, differences
from engine.agepro.paths import METHOD, simulate_case
from engine.errors import InputError
from engine.forecast import OK
from engine.numbers import amount, fixed, risk
from engine.projection.harvest import MAX_F
from engine.projection.project import Projection
from engine.projection.search import highest_f
from engine.projection.settings import MAX_PATH_YEARS
from engine.projection.tables import crossing_table


@dataclass(frozen=True, eq=False)
class AgeproResult:
    """The paths, the tables that the case asked for by name, and what the user should know."""

    projection: Projection
    tables: dict[str, pd.DataFrame]
    notes: tuple[str, ...]


def run_case(case: Case, draws: int | None = None) -> AgeproResult:
    """With no `draws`, as many paths as the file asks for."""
    draws = len(case.numbers) * case.simulations if draws is None else draws
    if not 0 < draws * len(case.years) <= 2 * MAX_PATH_YEARS:
        raise InputError(
            f"{case.name}: {draws:,} paths of {len(case.years)} years are more than can be held. "
            f"Give --draws, from 1 to {2 * MAX_PATH_YEARS // len(case.years):,}."
        )
    tables, notes = {}, [*case.cautions, *conventions(case), *differences(case)]
    if case.rebuilding:
        case, tables["rebuilding"], note = _rebuild(case, case.rebuilding, draws)
        notes.append(note)
    if case.p_star:
        case, tables["p_star"], note = _p_star(case, case.p_star, draws)
        notes.append(note)
    result = simulate_case(case, draws)
    if case.thresholds:
        beyond = {each: result.paths[each[0]] > each[1] for each in case.thresholds.items()}
        tables["thresholds"] = crossing_table(result, beyond)
    return AgeproResult(result, tables, tuple(notes))


def _fished_at(case: Case, rows: list[int], total: float, target: Target) -> Case:
    """The case with a total F or catch in some years, shared among the fleets as written."""
    harvest = case.harvest.copy()
    shares = np.where(harvest[rows].any(axis=1, keepdims=True), harvest[rows], 1)
    harvest[rows] = total * shares / shares.sum(axis=1, keepdims=True)
    targets = tuple(target if row in rows else each for row, each in enumerate(case.targets))
    return replace(case, harvest=harvest, targets=targets)


def _rebuild(case: Case, goal: Rebuilding, draws: int) -> tuple[Case, pd.DataFrame, str]:
    """The first year, and any year with a quota, stay as written."""
    last = goal.year - int(case.years[0])
    rows = [row for row in range(1, last + 1) if case.targets[row] is Target.F]
    if not rows:
        raise InputError(
            f"{case.name}: [REBUILD] needs a year of F after the first, by {goal.year}."
        )

    def at(f: float) -> Case:
        return _fished_at(case, rows, f, Target.F)

    found = highest_f(
        lambda f: simulate_case(at(f), draws).during(goal.quantity, goal.year),
        goal.target,
        goal.probability,
        MAX_F,
    )
    aim = f"{amount(goal.target)} t by {goal.year} with probability {risk(goal.probability)}"
    if found.status == OK:
        f, note = found.f, f"The F that rebuilds to {aim} is {fixed(found.f, 4)}."
    else:
        f = 0 if found.probability < goal.probability else MAX_F
        note = f"The target of {aim} is {found.status}. The projection is at F = {f:g}."
    row = {
        "stock": case.name,
        "method": METHOD,
        "year": goal.year,
        "target": goal.target,
        "probability": goal.probability,
        "achieved": found.probability,
        "f": found.f,
        "status": found.status,
    }
    return at(f), pd.DataFrame([row]), note


def _p_star(case: Case, goal: PStar, draws: int) -> tuple[Case, pd.DataFrame, str]:
    """As in AGEPRO, the projection goes on with the catch of the last P*."""
    row = goal.year - int(case.years[0])
    target = Target.LANDINGS if case.targets[row] is Target.LANDINGS else Target.REMOVALS
    if case.harvest.shape[1] == 1:
        limit = simulate_case(_fished_at(case, [row], goal.f_limit, Target.F), draws)
        at_limit = limit.during("landings" if target is Target.LANDINGS else "catch", goal.year)
        catches = np.quantile(at_limit, goal.probabilities).tolist()
    else:
        catches = [_shared_catch(case, goal, target, p, draws) for p in goal.probabilities]
    table = pd.DataFrame(
        {
            "stock": case.name,
            "method": METHOD,
            "year": goal.year,
            "f_limit": goal.f_limit,
            "p_star": goal.probabilities,
            "catch": catches,
            "status": OK,
        }
    )
    each = ", ".join(
        f"{c:,.0f} t at {p:g}" for p, c in zip(goal.probabilities, catches, strict=True)
    )
    return (
        _fished_at(case, [row], catches[-1], target),
        table,
        f"Catch in {goal.year} by P*: {each}.",
    )


def _shared_catch(case: Case, goal: PStar, target: Target, p_star: float, draws: int) -> float:
    """Fleets share the catch, not the F, so it is found by trial. F is near proportional to it."""
    rows = [goal.year - int(case.years[0])]
    limit = simulate_case(_fished_at(case, rows, goal.f_limit, Target.F), draws)
    catch = float(np.quantile(limit.during("catch", goal.year), p_star))
    for _ in range(50):
        f = simulate_case(_fished_at(case, rows, catch, target), draws).during("f", goal.year)
        reached = float(np.quantile(f, 1 - p_star))
        if catch == 0 or abs(reached / goal.f_limit - 1) < 1e-5:
            return catch
        # Catch saturates as 1 - exp(-F) does, and so this step does not overshoot at a high F.
        catch *= np.expm1(-goal.f_limit) / np.expm1(-reached)
    raise InputError(f"{case.name}: no catch was found for a P* of {p_star:g}.")
