"""Where several detectors date a rise, or a fall, to about the same year."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from engine.regimes.contract import Detection


@dataclass(frozen=True)
class Agreement:
    """A date, and the year of each detector's shift that is near it."""

    year: int
    dates: Mapping[str, int]


def agreements(detections: Mapping[str, Detection], tolerance: int) -> list[Agreement]:
    """Put every shift in one group, those with most detectors first, and of those the latest.

    A group holds at most one shift of each detector. They all go the same way, and are within
    `tolerance` years of one of them, which is its date.
    """
    groups = []
    for rising in (True, False):
        left = {
            key: [year for year in found.shifts if (year in found.rises) == rising]
            for key, found in detections.items()
        }
        while candidates := {year for years in left.values() for year in years}:
            best = max((_around(year, left, tolerance) for year in candidates), key=_merit)
            for key, year in best.dates.items():
                left[key].remove(year)
            groups.append(best)
    return sorted(groups, key=lambda group: (-len(group.dates), -group.year))


def _around(year: int, shifts: Mapping[str, Sequence[int]], tolerance: int) -> Agreement:
    nearest = {
        key: min(years, key=lambda each: abs(each - year)) for key, years in shifts.items() if years
    }
    return Agreement(year, {key: at for key, at in nearest.items() if abs(at - year) <= tolerance})


def _merit(group: Agreement) -> tuple[int, int, int]:
    distance = sum(abs(year - group.year) for year in group.dates.values())
    return len(group.dates), -distance, -group.year
