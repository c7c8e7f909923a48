"""Numbers as people read them."""

import math


def amount(value: float) -> str:
    """Three significant digits, with thousands marks, or powers of ten where those would not do."""
    if not math.isfinite(value):
        return "–"
    if value == 0 or not 1e-4 <= abs(value) < 1e12:
        return f"{value:.3g}".replace("-", "−")
    rounded = float(f"{value:.3g}")
    decimals = max(0, 2 - math.floor(math.log10(abs(rounded))))
    return f"{rounded:,.{decimals}f}".replace("-", "−")


def fixed(value: float, decimals: int = 2) -> str:
    """A score or a coefficient."""
    return f"{value:z.{decimals}f}".replace("-", "−") if math.isfinite(value) else "–"


def percent(share: float, signed: bool = False) -> str:
    """A share as a whole percentage."""
    if not math.isfinite(share):
        return "–"
    sign = "+" if signed and round(share * 100) else ""
    return f"{share:{sign}z,.0%}".replace("-", "−")


def p_value(p: float) -> str:
    """A p-value with its name."""
    return "p < 0.001" if p < 0.001 else f"p = {p:.2g}" if p >= 0.1 else f"p = {p:.3f}"


def counted(count: int, noun: str) -> str:
    """A count with its noun: 1 stock, 1,500 stocks."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
