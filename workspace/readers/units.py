"""Units and ages as assessment files spell them."""

import re

from engine.stock import MAX_RECRUITMENT_AGE

COUNTS = {
    "individuals": (0, r"1|e00|individuals?"),
    "thousands": (3, r"1000s?|'?000s?|10\^3|1e\+?0?3|n?e0?3|thousands?"),
    "millions": (6, r"1000000|10\^6|1e\+?0?6|n?e0?6|millions?"),
    "billions": (9, r"10\^9|1e\+?0?9|n?e0?9|billions?"),
}
WEIGHTS = {
    "g": (-6, r"g|grams?"),
    "kg": (-3, r"kg|kilos?|kilograms?"),
    "tonnes": (0, r"t|mt|tonnes?|metric tons?"),
    "thousand tonnes": (3, r"kt|1000s? mt"),
    "million tonnes": (6, r"million t"),
}


def plain_unit(unit: str) -> str:
    """A code such as 10^3 or MT in words. Any other unit is kept, and NA is no unit."""
    unit = unit.strip()
    for name, (_, spellings) in (COUNTS | WEIGHTS).items():
        if re.fullmatch(spellings, unit, re.IGNORECASE):
            return name
    return "" if unit.upper() in ("NA", "NA NA") else unit


def biomass_unit(numbers: str, weight: str) -> str:
    """The unit of numbers times weight, or nothing if either is unknown."""
    numbers, weight = plain_unit(numbers), plain_unit(weight)
    if numbers not in COUNTS or weight not in WEIGHTS:
        return ""
    power = COUNTS[numbers][0] + WEIGHTS[weight][0]
    return next((name for name, (size, _) in WEIGHTS.items() if size == power), "")


def stated_age(text: str) -> int | None:
    """A recruitment age written as 3, 3+ or 0.00E+00. Anything else states no single age."""
    try:
        age = float(text.removesuffix("+"))
    except ValueError:
        return None
    return int(age) if age.is_integer() and 0 <= age <= MAX_RECRUITMENT_AGE else None


def described_age(description: str) -> int | None:
    """The age in a description such as "Abundance - Age 1 (Mean)", unless it gives a range."""
    pattern = r"(?i)(?<![a-z])age[\s_.~–-]*(\d{1,2})(?!\d|\.\d|\s*(?:-|–|to)\s*\d)"
    match = re.search(pattern, description)
    return stated_age(match[1]) if match else None


def measures_spawners(description: str) -> bool:
    """Whether a series so described is SSB or another measure of spawning, on any scale."""
    spawning = (
        r"(?i)ssb|spawn|(?<!im)mat?ure|reproductive|egg|larva|oocyte|gonad|fecund|parent|escape"
    )
    return re.search(spawning, description) is not None
