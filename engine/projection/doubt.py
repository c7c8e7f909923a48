"""Everything but recruitment in which paths differ: the start, the fishing it implies, biology."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import islice

import numpy as np

from engine.assumption import Assumption
from engine.at_age import AtAge
from engine.projection.assessed import Fishery
from engine.projection.changing_biology import ChangingBiology
from engine.projection.past_fishing import traced_back
from engine.projection.settings import ProjectionSettings
from engine.projection.starting import DoubtSource, StartingDoubt
from engine.records import Floats


@dataclass(frozen=True, eq=False)
class PathFishery:
    """Recent fishing as each path's own numbers imply it. The last axis is the path."""

    selectivity: Floats
    recent_f: Floats
    # For the rows before the start, the path's numbers over the assessed ones.
    earlier: Mapping[int, Floats]


@dataclass(frozen=True, eq=False)
class Doubt:
    """`fishery` and `biology` are None where they are taken as exact."""

    start: StartingDoubt
    # The multipliers of a run with no doubt: 1, unless the user's own errors are off centre.
    centre: Floats
    fishery: PathFishery | None
    biology: ChangingBiology | None
    process_noise: bool
    # Whether any method may be given typed values of recruitment, which have no spread.
    some_typed: bool

    @property
    def is_exact(self) -> bool:
        """Whether the starting numbers are taken as exact."""
        return self.start.source is DoubtSource.NONE

    @property
    def includes(self) -> str:
        """What a risk allows for and what it does not, to stand beside it."""
        typed = " Typed recruitment has no spread." if self.some_typed else ""
        return self.described() + typed

    def described(self, recruitment_varies: bool = True) -> str:
        """The same, for a method whose recruitment may be typed."""
        included, exact = (["recruitment"], []) if recruitment_varies else ([], ["recruitment"])
        if self.is_exact:
            exact.append("the starting numbers")
        else:
            included.append(f"the starting numbers ({self.start.name})")
        (included if self.biology else exact).append("weights and maturity")
        if self.process_noise:
            included.append("survival")
        doubt = f"doubt about {_listed(included)}" if included else "no doubt, so each is 0 or 1"
        return f"Risks include {doubt}. Taken as exact: {_listed([*exact, 'M', 'the harvest'])}."


def _listed(items: list[str]) -> str:
    """With a last comma, since an item may hold an "and" of its own."""
    return f"{', '.join(items[:-1])}, and {items[-1]}" if len(items) > 2 else " and ".join(items)


def doubt_about(
    start: StartingDoubt,
    at_age: AtAge,
    rows: range,
    fishery: Fishery,
    biology: ChangingBiology | None,
    settings: ProjectionSettings,
    assumption: Assumption | None,
) -> Doubt:
    """`rows` are the assessed years that the simulation passes through before it starts."""
    plain = settings.uncertainty == "none"
    centred = not plain and start.source is not DoubtSource.BOOTSTRAP
    return Doubt(
        start=start,
        centre=np.ones((1, 1)) if centred else np.median(start.ratio, axis=1, keepdims=True),
        fishery=None
        if plain or len(fishery.years) == 0
        else _path_fishery(start.ratio, at_age, rows, fishery, centred),
        biology=biology,
        process_noise=settings.process_sd > 0,
        some_typed=any(
            each and each.recruitment_values for each in (settings.method_settings, assumption)
        ),
    )


def _path_fishery(
    ratio: Floats, at_age: AtAge, rows: range, fishery: Fishery, centred: bool
) -> PathFishery:
    averaged = fishery.years - at_age.years[0]
    first, last = fishery.ages
    total, earlier = np.zeros(ratio.shape), {}
    needed = rows.stop - min(rows.start, averaged[0])
    for row, then, f in islice(traced_back(ratio, at_age, rows.stop), needed):
        if row in averaged:
            total += f
        if row in rows:
            earlier[row] = then
    if not fishery.recent_f:
        return PathFishery(fishery.selectivity[None, :, None], np.zeros(1), earlier)
    mean_f = total[(at_age.ages >= first) & (at_age.ages <= last)].mean(axis=0)
    # Errors that leave the median SSB where it was must leave the median F there too.
    scale = fishery.recent_f / np.median(mean_f) if centred else 1 / len(averaged)
    return PathFishery((total / mean_f)[None], mean_f * scale, earlier)
