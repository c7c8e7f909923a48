"""How each characteristic of a stock, and each FAO area, is named and written."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Characteristic:
    """`phrase` stands in a sentence, and `short` above a narrow column."""

    title: str
    phrase: str
    short: str
    meaning: str
    decimals: int = 2


TERMS = {
    "years": Characteristic(
        "Length (years)", "length", "Years", "Years with a usable recruitment.", 0
    ),
    "depletion": Characteristic(
        "Depletion",
        "depletion ratio",
        "Depl.",
        "The 5th percentile of SSB over the 95th. Lower means more contrast.",
    ),
    "sd_log": Characteristic(
        "Sd of log recruitment", "sd of log recruitment", "Sd", "The sd of log recruitment."
    ),
    "autocorrelation": Characteristic(
        "Autocorrelation", "autocorrelation", "AC", "The lag-1 autocorrelation of recruitment."
    ),
    "proportional_variability": Characteristic(
        "Proportional variability",
        "proportional variability",
        "PV",
        "The mean difference between two years' recruitments, as a share of the larger.",
    ),
    "distance": Characteristic(
        "Distance from the mean",
        "distance from the geometric mean",
        "Dist.",
        "How far the latest recruitment is from the geometric mean, as a share of that mean.",
    ),
    "a50": Characteristic(
        "Age at 50% maturity",
        "age at 50% maturity",
        "A50",
        "From a logistic regression of the latest maturity at age. It needs at-age data.",
        1,
    ),
}
GROUPINGS = {"region": "Region", "fao_area": "FAO area"}
_FAO_AREAS = {
    "18": "Arctic Sea",
    "21": "Northwest Atlantic",
    "27": "Northeast Atlantic",
    "31": "Western Central Atlantic",
    "34": "Eastern Central Atlantic",
    "37": "Mediterranean and Black Sea",
    "41": "Southwest Atlantic",
    "47": "Southeast Atlantic",
    "48": "Antarctic Atlantic",
    "51": "Western Indian Ocean",
    "57": "Eastern Indian Ocean",
    "58": "Antarctic Indian Ocean",
    "61": "Northwest Pacific",
    "67": "Northeast Pacific",
    "71": "Western Central Pacific",
    "77": "Eastern Central Pacific",
    "81": "Southwest Pacific",
    "87": "Southeast Pacific",
    "88": "Antarctic Pacific",
}


def area_name(area: str) -> str:
    """A region as it is, and the code of an FAO area with its name."""
    return f"{area} {_FAO_AREAS[area]}" if area in _FAO_AREAS else area
