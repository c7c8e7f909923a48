"""Recruitment as a matrix for an FLQuant."""

from engine.projection.exports.contract import Export, SimulatedRecruits, line_of


def write(recruits: SimulatedRecruits) -> Export:
    """A row a year and a column an iteration, the order in which an FLQuant is filled."""
    lines = [",".join(["year", *(f"iter{n + 1}" for n in range(recruits.draws.shape[1]))])]
    lines += [
        f"{year},{line_of(row, ',')}"
        for year, row in zip(recruits.years, recruits.draws, strict=True)
    ]
    return Export("\n".join(lines) + "\n", "csv", ())
