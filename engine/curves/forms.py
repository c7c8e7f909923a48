"""The five stock-recruit curves."""

import numpy as np
from scipy.optimize import least_squares, nnls

from engine.curves.form import PROPORTIONAL, Form, Formula, flat
from engine.records import Floats
from engine.search import grid_minimum


class Ricker(Form):
    """Ricker (1954): a dome that peaks at S = 1/b."""

    key, label, equation, parameters = "ricker", "Ricker", "R = a S exp(−b S)", 2

    def shape(self, s: Floats, theta: Floats) -> Floats:
        return np.asarray(np.log(s) - theta[0] * s)

    def solve(self, s: Floats, x: Floats) -> Floats:
        centred = s - s.mean()
        return np.array([max(0.0, -centred @ (x - np.log(s)) / (centred @ centred))])

    def formula(self, log_a: float, theta: Floats, scale: float) -> Formula:
        values = (("a", np.exp(log_a) / scale), ("b", theta[0] / scale))
        return Formula(self.equation, values, PROPORTIONAL if theta[0] == 0 else "")


class Shepherd(Form):
    """Shepherd (1982): rising for c < 1, Beverton-Holt at c = 1, a dome beyond.

    `theta` is (1/b, c), so that both limits in b can be written: 0 is a power law, and
    infinity is proportional.
    """

    key, label, equation, parameters = "shepherd", "Shepherd", "R = a S / (1 + (b S)^c)", 3
    MIN_C, MAX_C, STARTS = 1e-3, 100.0, 6

    def shape(self, s: Floats, theta: Floats) -> Floats:
        half, c = theta
        with np.errstate(divide="ignore", invalid="ignore"):
            damping = np.logaddexp(c * np.log(half), c * np.log(s))
        return np.asarray(np.log(s) - np.where(np.isinf(half), 0, damping))

    def candidates(self, s: Floats) -> Floats:
        # A steep dome can put its edge between any two observations.
        inside = np.quantile(s, np.linspace(0, 1, 41))
        halves = np.concatenate([[0], np.geomspace(s.min() / 30, s.max() * 30, 40), inside])
        return np.array(np.meshgrid(halves, np.geomspace(0.05, self.MAX_C, 60))).reshape(2, -1)

    def solve(self, s: Floats, x: Floats) -> Floats:
        def residuals(log_theta: Floats) -> Floats:
            left = x - self.shape(s, np.exp(log_theta))
            return np.asarray(left - left.mean())

        grid = self.candidates(s)
        grid = grid[:, grid[0] > 0]
        rss = self.rss(s, x, grid)
        bands = np.array_split(np.arange(len(rss)), self.STARTS)
        starts = np.log(grid[:, [band[rss[band].argmin()] for band in bands]].T)
        bounds = ([-60, np.log(self.MIN_C)], [60, np.log(self.MAX_C) + 1e-12])
        polished = [
            np.exp(least_squares(residuals, start, bounds=bounds, ftol=1e-12, max_nfev=60).x)
            for start in starts
        ]
        power = [0, np.clip(1 - np.polyfit(np.log(s), x, 1)[0], self.MIN_C, self.MAX_C)]
        return self.best(s, x, np.array([[np.inf, 1], power, *polished]).T)

    def formula(self, log_a: float, theta: Floats, scale: float) -> Formula:
        half, c = theta
        if np.isinf(half):
            return Formula("R = a S", (("a", np.exp(log_a) / scale),), PROPORTIONAL)
        if half == 0:
            values = (("a", np.exp(log_a + (c - 1) * np.log(scale))), ("c", c))
            caveat = "On a bound: b is infinite, so the curve is a power law with no turning point."
            return Formula("R = a S^(1 − c)", values, caveat)
        a = np.exp(log_a - c * np.log(half)) / scale
        caveat = "On a bound: c is at its limit of 100, so the curve falls off a cliff."
        return Formula(
            self.equation,
            (("a", a), ("b", 1 / (half * scale)), ("c", c)),
            caveat if c > 0.999 * self.MAX_C else "",
        )


class BevertonHolt(Form):
    """Beverton and Holt (1957). `theta` is w = 1/(1 + b): 0 is flat and 1 is proportional."""

    key, label, equation, parameters = "beverton_holt", "Beverton-Holt", "R = a S / (1 + b S)", 2

    def shape(self, s: Floats, theta: Floats) -> Floats:
        return np.asarray(-np.log(theta[0] / s + 1 - theta[0]))

    def candidates(self, s: Floats) -> Floats:
        halves = np.geomspace(s.min() / 300, s.max() * 300, 120)
        return np.concatenate([[0], halves / (1 + halves), [1]])[None]

    def solve(self, s: Floats, x: Floats) -> Floats:
        w = grid_minimum(lambda grid: self.rss(s, x, grid[None]), self.candidates(s)[0])
        return self.best(s, x, np.array([[0, 1, w]]))

    def formula(self, log_a: float, theta: Floats, scale: float) -> Formula:
        w = theta[0]
        if w == 0:
            return flat(log_a)
        values = (("a", np.exp(log_a) / w / scale), ("b", (1 - w) / w / scale))
        return Formula(self.equation, values, PROPORTIONAL if w == 1 else "")


class SailaLorda(Form):
    """Saila and Lorda (1980): Ricker at c = 1, and depensatory for c > 1."""

    key, label, equation, parameters = "saila_lorda", "Saila-Lorda", "R = a S^c exp(−b S)", 3

    def shape(self, s: Floats, theta: Floats) -> Floats:
        return np.asarray(theta[1] * np.log(s) - theta[0] * s)

    def solve(self, s: Floats, x: Floats) -> Floats:
        design = np.column_stack([-s, np.log(s)])
        return np.asarray(nnls(design - design.mean(axis=0), x - x.mean())[0])

    def formula(self, log_a: float, theta: Floats, scale: float) -> Formula:
        b, c = theta
        if b == c == 0:
            return flat(log_a)
        caveat = ""
        if b == 0:
            caveat = "On a bound: b is 0, so the curve is a power law with no peak."
        elif c == 0:
            caveat = "On a bound: c is 0, so the curve only falls and misses the origin."
        with np.errstate(over="ignore"):
            a = np.exp(log_a - c * np.log(scale))
        return Formula(self.equation, (("a", a), ("b", b / scale), ("c", c)), caveat)


class HockeyStick(Form):
    """Proportional up to a breakpoint within the observed SSB, and flat beyond it.

    `theta` is the breakpoint, then -1 or 1 where it is on the lowest or highest SSB, else 0.
    """

    key, label, equation, parameters = "hockey_stick", "Hockey stick", "R = a min(S, b)", 2

    def shape(self, s: Floats, theta: Floats) -> Floats:
        return np.asarray(np.log(np.minimum(s, theta[0])))

    def candidates(self, s: Floats) -> Floats:
        return self._marked(s, np.concatenate([s, np.geomspace(s.min(), s.max(), 100)]))

    def solve(self, s: Floats, x: Floats) -> Floats:
        # Between neighbouring SSBs the fit is two means: of log(R/S) below, and of log R above.
        order = np.argsort(s)
        ranked, below = s[order], np.arange(1, len(s))
        log_a = np.cumsum((x - np.log(s))[order])[:-1] / below
        plateau = (x.sum() - np.cumsum(x[order])[:-1]) / (len(s) - below)
        breaks = np.exp(plateau - log_a).clip(ranked[:-1], ranked[1:])
        return self.best(s, x, self._marked(s, np.concatenate([ranked[[0, -1]], breaks])))

    @staticmethod
    def _marked(s: Floats, breaks: Floats) -> Floats:
        return np.array([breaks, 1.0 * (breaks >= s.max()) - (breaks <= s.min())])

    def formula(self, log_a: float, theta: Floats, scale: float) -> Formula:
        caveats = {
            -1: "Flat: any breakpoint up to the lowest SSB fits as well, so b is not estimated.",
            1: "On a bound: any breakpoint from the highest SSB up fits as well, "
            "so b is not estimated.",
        }
        values = (("a", np.exp(log_a) / scale), ("b", theta[0] * scale))
        return Formula(self.equation, values, caveats.get(int(theta[1]), ""))


RICKER, BEVERTON_HOLT, SAILA_LORDA = Ricker(), BevertonHolt(), SailaLorda()
FORMS: dict[str, Form] = {
    form.key: form for form in (RICKER, BEVERTON_HOLT, Shepherd(), SAILA_LORDA, HockeyStick())
}
