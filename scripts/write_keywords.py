"""Write yearclass/api/keywords.py from the settings records: `python -m scripts.write_keywords`.

An editor cannot run a record to learn its fields, but it can read a `TypedDict`.
"""

import subprocess
import sys
import textwrap
from collections.abc import Collection, Iterator
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, NamedTuple, Union, get_args, get_origin

from engine.advice.settings import UNUSED, AdviceDesign, AdviceSettings
from engine.assumption import RuleSettings
from engine.forecasters.settings import MethodSettings
from engine.model_curve import ModelCurve
from engine.projection.settings import ProjectionSettings
from engine.records import Record
from engine.reference_points.settings import ReferencePointSettings
from engine.regimes.settings import RegimeSettings
from workspace.covariates.options import CovariateOptions
from workspace.experiments.registry import EXPERIMENTS
from workspace.readers import ReadOptions
from workspace.surveys.options import SurveyOptions

TARGET = Path(__file__).parents[1] / "yearclass" / "api" / "keywords.py"
HEAD = '''"""Keywords that public functions share. scripts/write_keywords.py writes this file."""

from collections.abc import Sequence
from os import PathLike
from typing import Annotated, Literal, TypedDict

import pandas as pd

from engine.forecasters.settings import MethodSettings
from engine.records import Floats
from yearclass.api.signatures import Default
'''

SPAN = "int | tuple[int, int] | str"
STEPS = "float | Sequence[float] | str | None"
# Where a record converts what it is given, its field's type is narrower than a caller's.
WIDER = {
    "covariates": "str | Sequence[str] | None",
    "covariate_file": "str | PathLike[str] | pd.DataFrame | None",
    "covariate_months": "int | Sequence[int] | str | None",
    "recruitment_years": "str | tuple[int | None, int | None] | None",
    "survey_file": "str | PathLike[str] | pd.DataFrame | None",
    "surveys": "str | Sequence[str] | None",
    "biology_years": SPAN,
    "selectivity_years": SPAN,
    "fbar_ages": f"{SPAN} | None",
    "discard_ages": f"{SPAN} | None",
    "options": "str | Sequence[str] | None",
    "intermediate": "str | Sequence[str] | None",
    "status_quo": 'Literal["mean", "last"] | float',
    "next_f": 'Literal["status_quo", "repeat", "repeat_f"] | float',
    "start_numbers": "Floats | Sequence[Sequence[float]] | None",
}


class Keyword(NamedTuple):
    """One attribute of a `TypedDict`."""

    name: str
    kind: str
    description: str
    default: Any = None


class Group(NamedTuple):
    """One `TypedDict`."""

    name: str
    about: str
    bases: str = "TypedDict"
    keywords: Collection[Keyword] = ()


def groups() -> Iterator[Group]:
    """Every group, each after its bases."""
    yield Group("ReadKeywords", "How to read a file.", keywords=fields(ReadOptions))
    yield Group(
        "DataKeywords",
        "How to read a file, and the covariates and surveys to attach.",
        "ReadKeywords",
        [*fields(CovariateOptions), *fields(SurveyOptions)],
    )
    yield Group(
        "ImportKeywords",
        "The data, and the settings of a working group's rule.",
        "DataKeywords",
        fields(RuleSettings),
    )
    yield Group(
        "HindcastKeywords",
        "The data and the methods' settings, but for the pool, which a hindcast sets itself.",
        "ImportKeywords",
        fields(MethodSettings, without=["pool_years", *RuleSettings.model_fields]),
    )
    yield Group(
        "MethodKeywords",
        "The data and the methods' settings.",
        "HindcastKeywords",
        [each for each in fields(MethodSettings) if each.name == "pool_years"],
    )
    yield Group(
        "DetectorKeywords",
        "The data and the detectors' settings.",
        "DataKeywords",
        fields(RegimeSettings),
    )
    sizes = ("years", "draws", "seed")
    bootstrap = Keyword(
        "bootstrap",
        "str | PathLike[str] | None",
        "A file of starting numbers: a row a replicate, a column an age.",
    )
    together = Keyword(
        "method_settings",
        "MethodSettings | dict[str, object] | None",
        "The methods' settings together, in place of a keyword each.",
    )
    yield Group(
        "AssumptionKeywords",
        "What a projection assumes, beyond the keywords that `project` names.",
        "MethodKeywords",
        [*fields(ProjectionSettings, without=sizes), bootstrap, together],
    )
    yield Group(
        "ProjectionKeywords",
        "Everything that settles a projection.",
        "AssumptionKeywords",
        [
            Keyword("f_multiplier", STEPS, "Harvest at a multiple of recent F, or one a year."),
            Keyword("f", STEPS, "Harvest at this F, or one a year."),
            Keyword("catch", STEPS, "Take this catch, in the unit of SSB, or one a year."),
            Keyword("rule", STEPS, "The target F of a hockey-stick rule, or one a year."),
            *(
                each._replace(kind="int | None")
                for each in fields(ProjectionSettings)
                if each.name in sizes
            ),
        ],
    )
    yield Group(
        "ExportKeywords",
        "A projection, and the curve of the Stock Synthesis model that it is exported to.",
        "ProjectionKeywords",
        fields(ModelCurve),
    )
    yield Group(
        "ReferencePointKeywords",
        "How to read a file, and what reference points assume.",
        "ReadKeywords",
        fields(ReferencePointSettings),
    )
    yield Group(
        "ReportKeywords",
        "A projection, and the catch options beside it.",
        "ProjectionKeywords",
        fields(AdviceDesign),
    )
    yield Group(
        "AdviceKeywords",
        "Everything that settles a table of catch options.",
        "MethodKeywords",
        [*fields(AdviceSettings, without=UNUSED), bootstrap, together],
    )
    yield Group(
        "ExperimentKeywords",
        "The settings of every design. One that is left out has the preset's value.",
        "ReadKeywords",
        design_keywords(),
    )


def fields(record: type[Record], without: Collection[str] = ()) -> list[Keyword]:
    """A keyword for each field. The methods' settings are given one by one, not as a record."""
    keywords = []
    for name, field in record.model_fields.items():
        if name in without or name == "method_settings":
            continue
        if not field.description:
            raise ValueError(f"{record.__name__}.{name} needs a description.")
        kind = WIDER.get(name) or written(field.annotation)
        keywords.append(Keyword(name, kind, field.description, field.default))
    return keywords


def design_keywords() -> list[Keyword]:
    """Designs share names, so a keyword says what it means in each experiment that has it."""
    kinds: dict[str, list[str]] = {}
    meanings: dict[str, dict[str, list[str]]] = {}
    for key, experiment in EXPERIMENTS.items():
        for each in fields(type(experiment.quick)):
            kinds.setdefault(each.name, []).extend(each.kind.split(" | "))
            meanings.setdefault(each.name, {}).setdefault(each.description, []).append(key)
    return [
        Keyword(
            name,
            " | ".join(dict.fromkeys([*kinds[name], "None"])),
            " ".join(f"({', '.join(keys)}) {text}" for text, keys in meanings[name].items()),
        )
        for name in kinds
    ]


def written(kind: Any) -> str:
    """A field's type as source. A tuple is given as one value, a list, or text with commas."""
    origin, parts = get_origin(kind), get_args(kind)
    if origin is Annotated:
        return written(parts[0])
    if origin is Literal:
        return f"Literal{list(parts)}"
    if origin in (Union, UnionType):
        return " | ".join(map(written, parts))
    if origin is tuple:
        one = written(parts[0])
        several = f"Sequence[{one}] | str"
        return f"{one} | {several}" if one in ("int", "float") else several
    return "None" if kind is NoneType else kind.__name__


def source() -> str:
    """The text of the file, as ruff formats it."""
    lines = [HEAD]
    for name, about, bases, keywords in groups():
        lines += [f"class {name}({bases}, total=False):", f'    """{about}"""', ""]
        for each in keywords:
            kind = each.kind
            if each.default is not None:
                kind = f"Annotated[{kind}, Default({each.default!r})]"
            text = textwrap.indent(textwrap.fill(f'"""{each.description}"""', 96), "    ")
            lines += [f"    {each.name}: {kind}", text]
    command = [sys.executable, "-m", "ruff", "format", "--stdin-filename", str(TARGET)]
    return subprocess.check_output(command, input="\n".join(lines), encoding="utf-8")


if __name__ == "__main__":
    TARGET.write_text(source(), "utf-8", newline="\n")
