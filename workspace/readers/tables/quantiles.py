"""Headings that give a quantile, and bounds of any width as those of 95%."""

import re

USUAL = (0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975, 0.99)
# 5%, 5th, q05, p97.5, X2.5. as R spells 2.5%, or 0.05.
QUANTILE = re.compile(
    r"(?i)(?<![\d.,])(?P<percent>\d\d?(?:[.,]\d+)?) ?(?:%|th\b|pct|perc(?:ent)?\b)"
    r"|(?<![a-z\d])(?:[qp]_?|x(?=[\d.]+\.$))(?P<coded>\d+(?:\.\d+)?)(?![a-z\d])"
    r"|(?<![\d.,])(?P<share>0[.,]\d+)(?![\d%])"
)
WITHOUT_POINT = {"025": "2.5", "975": "97.5"}


def split_quantile(heading: str) -> tuple[float | None, str]:
    """The probability that a heading names, and the heading without it."""
    for match in QUANTILE.finditer(heading):
        digits = match[match.lastgroup or 0].replace(",", ".")
        value = float(WITHOUT_POINT.get(digits, digits))
        # Q1 is a quarter of the year.
        share = round(value if digits.startswith("0.") else value / 100, 4)
        if share in USUAL and digits != "1":
            return share, f"{heading[: match.start()]} {heading[match.end() :]}"
    return None, heading
