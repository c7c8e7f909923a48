"""The proxies of US practice, which need recruitment but no stock-recruit curve."""

from collections.abc import Iterator
from itertools import count

import numpy as np

from engine.at_age import AtAge
from engine.projection import assessed
from engine.projection.dynamics import Conditions, Harvest, Recruitment, simulate
from engine.projection.harvest import fixed_f
from engine.records import Floats
from engine.reference_points.equilibrium import PerRecruit
from engine.reference_points.scan import on_resampled_recruits, without_error
from engine.reference_points.schedules import LongRun
from engine.reference_points.settings import ReferencePointSettings


def proxy_points(
    stock: LongRun, recruitment: Floats, settings: ReferencePointSettings
) -> dict[str, float]:
    """At Fx%: median SSB and yield with resampled recruits, and Bx% = mean R × SPR(Fx%)."""
    life = PerRecruit(stock.conditions, stock.plus_group)
    f, names = life.f_at_spr(settings.spr), ("ssbmsy_proxy", "msy_proxy", f"b{settings.spr}%")
    if np.isnan(f):
        return dict.fromkeys(names, np.nan)
    simulator = on_resampled_recruits(stock, recruitment, without_error(settings))
    at_f = simulator.at(f)
    values = at_f["ssb_q50"], at_f["yield_q50"], simulator.recruits * life.ssb(f)
    return dict(zip(names, map(float, values), strict=True))


def dynamic_b0(at_age: AtAge) -> Floats:
    """Each year's SSB had there been no fishing, with the recruits kept as they were estimated.

    It is NaN until the cohorts of the first year, which were already fished, reach the last age.
    """
    unfished = np.full(len(at_age.years), np.nan)
    counted = np.flatnonzero(~np.isnan(at_age.numbers).any(axis=1))
    if len(counted) == 0:
        return unfished
    first, biology = int(counted[0]), assessed.filled_biology(at_age)
    rows = count(first + 1)

    def years() -> Iterator[tuple[Conditions, Harvest]]:
        for row in range(first, counted[-1] + 1):
            given = {name: matrix[row] for name, matrix in biology.items()}
            yield assessed.conditions(given, np.zeros(len(at_age.ages))), fixed_f(0)

    as_estimated = Recruitment(lambda _ssb: at_age.numbers[next(rows), :1], delay=1)
    history = simulate(at_age.numbers[first][:, None], years(), as_estimated, at_age.plus_group)
    unfished[first : counted[-1] + 1] = [year.ssb[0] for year in history]
    unfished[: first + len(at_age.ages) - 1] = np.nan
    return unfished
