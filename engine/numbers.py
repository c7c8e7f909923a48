"""Numbers as people read them, in every sentence and table. CSV files are never rounded."""

import math
from collections.abc import Callable, Iterable, Sequence

MISSING = "–"
# The risk that advice usually accepts, and the usual level of a test.
USUAL_LIMIT = 0.05
_MOST_DECIMALS = 6


def amount(value: float, digits: int = 3) -> str:
    """Significant digits with thousands marks, or powers of ten where those would not do."""
    if not math.isfinite(value):
        return MISSING
    if value == 0 or not 1e-4 <= abs(value) < 1e12:
        return _signed(f"{value:.{digits}g}")
    value = rounded(value, digits)
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    return _signed(f"{value:,.{decimals}f}")


def brief(value: float, digits: int = 3) -> str:
    """An amount with no trailing zeros, for a factor or a setting in a sentence: 0.3, 1,000."""
    text = amount(value, digits)
    return text.rstrip("0").rstrip(".") if "." in text and "e" not in text else text


def whole(value: float) -> str:
    """Tonnes or fish in a table of advice: to the unit, or to three digits if that is finer."""
    if not math.isfinite(value):
        return MISSING
    return _signed(f"{value:z,.0f}") if abs(value) >= 100 or abs(value) < 1e-6 else amount(value)


def ices(value: float) -> str:
    """An F or a percentage as ICES rounds it: two digits, or three if the first is 1."""
    if not math.isfinite(value):
        return MISSING
    # What a solver leaves of 0 or 20 must not choose the digits.
    value = rounded(value, 8) if abs(value) > 1e-6 else 0.0
    return amount(value, 3 if f"{abs(value):.7e}".startswith("1") else 2)


def rounded(value: float, digits: int) -> float:
    """The value to so many significant digits."""
    return float(f"{value:.{digits}g}")


def fixed(value: float, decimals: int = 2) -> str:
    """A score or a coefficient."""
    return _signed(f"{value:z.{decimals}f}") if math.isfinite(value) else MISSING


def percent(share: float, signed: bool = False, decimals: int = 0) -> str:
    """A share or a change. A probability that is held against a limit is a `risk`."""
    if not math.isfinite(share):
        return MISSING
    sign = "+" if signed and round(share * 100, decimals) else ""
    return _signed(f"{share:{sign}z,.{decimals}%}")


def moved(change: float) -> str:
    """A relative change as a verb: "dropped 62%", "rose 3.5-fold"."""
    if change >= 2:
        return f"rose {change + 1:,.1f}-fold"
    if change < -0.995:
        return "dropped more than 99%"
    return f"{'rose' if change > 0 else 'dropped'} {percent(abs(change))}"


def risk(probability: float, limit: float = USUAL_LIMIT) -> str:
    """A probability that never rounds onto or past `limit`, the usual 5%, 0% or 100%.

    It has a decimal below 10%, and as many more as keep it on its own side: 4.6%, 4.96%, 20.4%.
    """
    if 0 < probability < 0.0005:
        return "<0.1%" if limit >= 0.001 else percent(probability, decimals=3)
    if 0.9995 < probability < 1:
        return ">99.9%"
    if not 0 < probability < 1:
        return percent(probability)
    least = 3 if probability < 0.0995 else 2
    return percent(probability, decimals=_decimals(probability, least, (limit, 1)) - 2)


def level(probability: float) -> str:
    """A probability that the user chose, in full: 5%, 2.5%."""
    return f"{brief(100 * probability, 6)}%"


def p_value(p: float) -> str:
    """A p-value with its name. Like a risk, it never rounds onto 0.05."""
    if p < 0.001:
        return "p < 0.001"
    return f"p = {brief(p, 2) if p >= 0.1 else fixed(p, _decimals(p, 3))}"


def counted(count: int, noun: str) -> str:
    """A count with its noun: 1 stock, 1,500 stocks."""
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def between(values: Sequence[float], spell: Callable[[float], str] = amount) -> str:
    """The lowest to the highest, or the one value if they read alike."""
    return " to ".join(dict.fromkeys([spell(min(values)), spell(max(values))]))


def spoken(items: Iterable[object]) -> str:
    """A list in a sentence: a, b and c."""
    *most, last = map(str, items)
    return f"{', '.join(most)} and {last}" if most else last


def _decimals(value: float, least: int, limits: Sequence[float] = ()) -> int:
    """The fewest decimals at which the value is still on its own side of every limit."""

    def side(number: float, limit: float) -> int:
        return 0 if math.isclose(number, limit, abs_tol=1e-12) else 1 if number > limit else -1

    for decimals in range(least, _MOST_DECIMALS):
        shown = float(f"{value:.{decimals}f}")
        if all(side(shown, each) == side(value, each) for each in (USUAL_LIMIT, *limits)):
            return decimals
    return _MOST_DECIMALS


def _signed(text: str) -> str:
    return text.replace("-", "−")
