"""The arrays of a WHAM fit. Version 2 has axes for stock and region, which version 1 is given."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from engine.assessment.pooling import ratio
from engine.assessment.rates import mean_over_fleets
from engine.errors import InputError
from engine.records import Floats, Integers
from workspace.readers.labelled import number_in, numbered
from workspace.readers.r.objects import RObject
from workspace.readers.reported import Matrices


@dataclass(frozen=True, eq=False)
class WhamFit:
    """`years` are those with data. The arrays run on through any years of projection."""

    model: RObject
    data: RObject
    years: Integers
    ages: Integers
    # By stock, region, year and age.
    numbers: Floats
    # By year and stock.
    ssb: Floats

    @classmethod
    def of(cls, model: RObject) -> Self:
        numbers, ssb = _states(model)
        years = numbered((model["years"] or model["input"]["years"]).strings(), "model's years")
        labels = (model["ages.lab"] or model["input"]["ages.lab"]).strings()
        first = number_in(labels[0]) if labels else None
        ages = (1 if first is None else first) + np.arange(numbers.shape[3])
        # Early versions keep their data only in the environment of the TMB object.
        data = model["input"]["data"] or model["env"].slot("variables")["data"]
        return cls(model, data, years, ages, numbers, ssb)

    def peeled(self, peel: RObject) -> Self:
        numbers, ssb = _states(peel)
        return replace(self, model=peel, numbers=numbers, ssb=ssb)

    @property
    def fbar_ages(self) -> tuple[int, int] | None:
        """WHAM counts ages from 1, whatever their labels."""
        averaged = self.data["Fbar_ages"].vector()
        if averaged.size == 0 or not np.isin(averaged, 1 + np.arange(len(self.ages))).all():
            return None
        return int(self.ages[int(averaged.min()) - 1]), int(self.ages[int(averaged.max()) - 1])

    def reported(self, label: str, estimates: Floats) -> Integers | None:
        """Where TMB's report of errors has the logarithm of each estimate, if it does."""
        labels, values, _ = self._errors()
        rows: Integers = np.flatnonzero([each == label for each in labels])
        if rows.size != estimates.size:
            return None
        rows = rows.reshape(estimates.shape, order="F")
        fish = estimates > 0
        return rows if np.allclose(np.exp(values[rows][fish]), estimates[fish], 1e-3) else None

    def errors(self, label: str, estimates: Floats) -> Floats | None:
        """The standard errors of the logarithms of these estimates."""
        rows = self.reported(label, estimates)
        return None if rows is None else self._errors()[2][rows]

    def matrices(self, stock: int) -> Matrices:
        """Regions are summed, and each fleet counts by the fish that it takes."""
        report, data = self.model["rep"], self.data
        if not (data and report["MAA"]):
            raise InputError("the fit was saved without its inputs")
        numbers, two = self.numbers[stock], len(report["NAA"].array().shape) == 4
        length, total = numbers.shape[1], numbers.sum(axis=0)
        fleets = report["FAA"].array() if two else report["FAA"].array().transpose(1, 0, 2)
        regions = data["fleet_regions"].vector().astype(int) - 1 if two else [0] * len(fleets)
        share = ratio(numbers, total[None], 1 / len(numbers))
        partial_f = np.moveaxis(fleets * share[regions], 0, -1)

        def padded(values: Floats) -> Floats:
            return np.vstack([values, np.full((length, len(self.ages)), np.nan)])[:length]

        def weights(pointer: float) -> Floats:
            return padded(data["waa"].array()[int(pointer) - 1])

        def biology(key: str, given: Floats) -> Floats:
            """The report has the years of projection too."""
            return report[key].array()[stock] if two and report[key] else padded(given)

        if two and report["waa_catch"]:
            by_fleet = report["waa_catch"].array()
        else:
            by_fleet = np.array([weights(each) for each in data["waa_pointer_fleets"].vector()])
        maturity, timing = data["mature"].array(), data["fracyr_SSB"].array()
        if two:
            season = int(np.nan_to_num(data["spawn_seasons"].vector()[stock], nan=1))
            maturity = maturity[stock]
            timing = timing[:, stock] + data["fracyr_seasons"].vector()[: season - 1].sum()
        before = np.outer(
            timing[np.arange(length).clip(max=len(timing) - 1)], np.ones(len(self.ages))
        )
        projected = np.arange(length)[:, None] >= len(self.years)
        values = {
            "numbers": np.where(projected, np.nan, total),
            "f": partial_f.sum(axis=-1),
            "m": (report["MAA"].array()[stock] * share).sum(axis=0)
            if two
            else report["MAA"].array(),
            "stock_weight": biology("waa_ssb", weights(data["waa_pointer_ssb"].vector()[stock])),
            "catch_weight": mean_over_fleets(np.moveaxis(by_fleet, 0, -1), partial_f),
            "maturity": biology("mature_all", maturity),
            "f_before_spawning": before,
            "m_before_spawning": before,
        }
        if report["pred_CAA"] and len(self.numbers) == 1:
            caught = padded(report["pred_CAA"].array().sum(axis=0 if two else 1))
            fitted = data["use_agg_catch"].array()[: len(self.years)]
            if fitted.ndim == 2:
                caught[np.flatnonzero(~fitted.any(axis=1))] = np.nan
            values["catch_numbers"] = np.where(projected, np.nan, caught)
        return Matrices(self.years[0] + np.arange(length), self.ages, values, True, self.fbar_ages)

    def _errors(self) -> tuple[list[str], Floats, Floats]:
        """Labels, values and standard errors, from TMB's sdreport or from its summary."""
        report = self.model["sdrep"]
        if report["value"]:
            labels = report["value"].slot("names").strings()
            values, sd = report["value"].vector(), report["sd"].vector()
        else:
            labels = report.labels(0)
            values, sd = (
                report.vector()[: len(labels)],
                report.vector()[len(labels) : 2 * len(labels)],
            )
        return (labels if len(labels) == len(values) == len(sd) else []), values, sd


def _states(model: RObject) -> tuple[Floats, Floats]:
    numbers, ssb = model["rep"]["NAA"].array(), model["rep"]["SSB"].array()
    if numbers.ndim not in (2, 4) or numbers.size == 0:
        raise InputError("the numbers of this WHAM fit are not by year and age.")
    numbers = numbers if numbers.ndim == 4 else numbers[None, None]
    return numbers, ssb.reshape(numbers.shape[2], len(numbers))
