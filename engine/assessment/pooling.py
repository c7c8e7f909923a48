"""Seasons, sexes and areas as one annual population with the same survivors, SSB and yield."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.at_age import spawning_survival
from engine.errors import InputError
from engine.projection.baranov import mean_survival
from engine.records import Floats

# The rounding of a report, as a difference in logs.
ROUNDING = 0.005


@dataclass(frozen=True)
class Parts:
    """Arrays by part, season, year and age. A part is a sex, area or growth pattern.

    Numbers are at the start of a season, and F and M are totals over it.
    """

    numbers: Floats
    f: Floats
    m: Floats
    stock_weight: Floats
    catch_weight: Floats
    catch_numbers: Floats
    # What one fish adds to SSB, if it lives to spawn.
    output: Floats
    f_before_spawning: Floats
    m_before_spawning: Floats


def one_population(
    parts: Parts, spawning: int, recruits: Floats, may_come_early: bool = False
) -> dict[str, Any]:
    """The matrices of an `AtAge`. SSB is counted in the season `spawning`, from 0.

    `recruits` may arrive at any time of year, so the M of the first age covers only the rest.
    If some `may_come_early`, before the first age, its M also covers their deaths until then.
    """
    numbers = parts.numbers
    seasonal_f, seasonal_m = _seasonal_rates(parts)
    start, f, m = numbers[:, 0].sum(axis=0), seasonal_f.sum(axis=0), seasonal_m.sum(axis=0)
    start[:, 0] = np.where((recruits > 0) | ~np.isnan(f[:, 0]), recruits, np.nan)
    left = (numbers[:, -1].sum(axis=0) * np.exp(-seasonal_f[-1] - seasonal_m[-1]))[:, 0]
    m[:, 0] = (m[:, 0] - _escaped(recruits, left, (f + m)[:, 0], may_come_early)).clip(0)

    spawners, output = numbers[:, spawning], parts.output[:, spawning]
    timing = parts.f_before_spawning[:, spawning], parts.m_before_spawning[:, spawning]
    f_before = _share_before(seasonal_f, spawning, _mean(timing[0], spawners * output))
    m_before = _share_before(seasonal_m, spawning, _mean(timing[1], spawners * output))
    alive = spawners * spawning_survival(parts.f[:, spawning], parts.m[:, spawning], *timing)
    ssb = np.where((spawners == 0) | (output == 0), 0, alive * output).sum(axis=0)
    per_fish = ratio(
        ssb, start * spawning_survival(f, m, f_before, m_before), _mean(output, spawners)
    )
    body = np.where(
        spawners.sum(axis=0) > 0,
        _mean(parts.stock_weight[:, spawning], spawners),
        _mean(_merged(parts.stock_weight), _merged(numbers)),
    )
    weight = np.maximum(body, per_fish)
    return {
        "numbers": start,
        "f": f,
        "m": m,
        "stock_weight": weight,
        "maturity": ratio(per_fish, weight, per_fish * 0),
        "f_before_spawning": f_before,
        "m_before_spawning": m_before,
        **_catch(parts, _baranov(start, f, m)),
    }


def _seasonal_rates(parts: Parts) -> tuple[Floats, Floats]:
    """F and M by season, year and age. They are zero until the recruits have arrived."""
    present = parts.numbers.sum(axis=0) > 0
    arrived = np.ones(present.shape, dtype=bool)
    arrived[..., 0] = np.maximum.accumulate(present[..., 0]) | ~present[..., 0].any(axis=0)
    z, m = (
        np.where(arrived, -np.log(_mean(np.exp(-rate), parts.numbers)), 0)
        for rate in (parts.f + parts.m, parts.m)
    )
    # An assessment may stop within its last year, and fill the seasons that remain with zeros.
    unfinished = ~present.any(axis=2, keepdims=True)
    return np.where(unfinished, np.nan, (z - m).clip(0)), np.where(unfinished, np.nan, m.clip(0))


def _catch(parts: Parts, annual: Floats) -> dict[str, Floats | None]:
    """Catch at age, weighted so that a year's F yields the biomass that the seasons' F did.

    An annual model spreads fishing over the year, and so catches `annual` fish in place of theirs.
    """
    taken, weight = _merged(_baranov(parts.numbers, parts.f, parts.m)), _merged(parts.catch_weight)
    counted = _merged(parts.catch_numbers)
    scale = ratio(np.nansum(taken, axis=0), annual, 1)
    effective = _mean(weight, taken) * scale
    biomass = np.where(counted == 0, 0, counted * weight).sum(axis=0)
    numbers = None if np.isnan(counted).all() else ratio(biomass, effective, counted.sum(axis=0))
    return {"catch_weight": effective, "catch_numbers": numbers}


def _baranov(numbers: Floats, f: Floats, m: Floats) -> Floats:
    return numbers * f * mean_survival(f + m)


def _escaped(recruits: Floats, left: Floats, z: Floats, may_come_early: bool) -> Floats:
    """The part of the year's Z that recruits miss by arriving late, given how many are left."""
    known = (recruits > 0) & (left > 0)
    escaped = np.zeros_like(z)
    escaped[known] = z[known] - np.log(recruits[known] / left[known])
    early = (escaped < -ROUNDING).any() and not may_come_early
    if early or (escaped > z + ROUNDING).any():
        raise InputError("they do not reproduce the reported recruitment")
    return escaped


def _share_before(rate: Floats, season: int, within: Floats) -> Floats:
    """The share of a year's rate that comes before spawning."""
    before = rate[:season].sum(axis=0) + within * rate[season]
    return ratio(before, rate.sum(axis=0), (season + within) / len(rate)).clip(max=1)


def _merged(array: Floats) -> Floats:
    """Each season of each part as a part of its own."""
    return array.reshape(-1, *array.shape[2:])


def _mean(values: Floats, weights: Floats) -> Floats:
    """Over the parts. Where none has any weight, those with a value count alike."""
    weights = np.where(weights > 0, weights, 0)
    weights = np.where(weights.sum(axis=0) > 0, weights, ~np.isnan(values))
    return ratio(np.where(weights > 0, values * weights, 0).sum(axis=0), weights.sum(0), np.nan)


def ratio(above: Floats, below: Floats, otherwise: Floats | float) -> Floats:
    """`above` over `below` wherever that is positive."""
    return np.where(below > 0, above / np.where(below > 0, below, 1), otherwise)
