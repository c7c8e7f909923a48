"""Record a checkout of Yearclass: `python -m tests.released.record CHECKOUT [CASE...]`.

With no case named, CHECKOUT is release 1 (commit 37b95f2), and its interface and every case are
recorded. When a result is corrected on purpose, name its case and give `.` as the checkout.
"""

import gzip
import inspect
import json
import logging
import os
import sys
import tempfile
from contextlib import chdir
from importlib import import_module
from pathlib import Path

FOLDER = Path(__file__).parent.resolve()
_ONE = "simulated_strong1.json --draws 20"
_TWO = "simulated_table.csv simulated_strong1.json"
COMMAND_LINES = (
    "read simulated_table.csv",
    "import simulated_table.csv",
    "diagnose simulated_table.csv",
    f"forecast {_ONE} --methods mean",
    f"project {_ONE} --method mean --years 3 --table risk",
    *(
        line + ending
        for line in (
            f"regimes {_TWO} --simulations 0 --jobs 1",
            f"compare {_TWO} --simulations 0 --jobs 1",
            f"backtest {_ONE} --methods mean,ar1 --min-train 48 --jobs 1",
            "covariates simulated_temperature1.json",
            f"value {_ONE} --methods mean --min-train 48 --jobs 1",
            f"project {_ONE} --method mean --years 3",
            f"hindcast {_ONE} --methods mean,ar1 --jobs 1",
            "experiment detection --replicates 100 --steepness 0.5 --sigma 0.5 --jobs 1",
        )
        for ending in ("", f" --out {line.split()[0]}")
    ),
)


def fields(module, record):
    return list(getattr(import_module(module), record).model_fields)


def options():
    """The keywords that each function of release 1 takes through `**options`."""
    reader = fields("workspace.readers", "ReadOptions")
    reading = [*reader, *fields("workspace.covariates", "CovariateOptions")]
    methods = [*reading, *fields("engine.forecasters.settings", "MethodSettings")]
    regimes = [*reading, *fields("engine.detectors.settings", "RegimeSettings")]
    shorthands = ["f_multiplier", "f", "catch", "rule", "bootstrap"]
    projecting = [
        *methods,
        *fields("engine.projection.settings", "ProjectionSettings"),
        *shorthands,
    ]
    experiments = import_module("workspace.experiments.registry").EXPERIMENTS.values()
    return {
        **dict.fromkeys(("read", "import_stocks", "diagnose"), reading),
        **dict.fromkeys(("forecast", "backtest", "covariates"), methods),
        **dict.fromkeys(("regimes", "compare"), regimes),
        **dict.fromkeys(("project", "projection_tables"), projecting),
        "export_recruitment": [*projecting, *fields("engine.model_curve", "ModelCurve")],
        "report": [*projecting, *fields("engine.report.settings", "ReportSettings")],
        "hindcast": [*methods, "min_train", "process_error", "draws", "seed"],
        "value": [*methods, *fields("engine.value.settings", "ValueSettings")],
        "experiment": [*reader, *(name for each in experiments for name, _ in each.quick)],
    }


def addresses():
    """Every download, for the stocks and runs of the stored workspace."""
    stored = json.loads((FOLDER.parent / "workspace/formats/1.json").read_text())
    stock = next(key for key, each in stored["stocks"].items() if each["at_age"])
    query = f"?stock={stock}&methods=mean&draws=20&years=3"
    yield from (f"/download/{name}.csv{query}" for name in ("forecast", "draws"))
    for name in import_module("engine.projection.report").TABLES:
        yield f"/projection/{name}.csv{query}"
    yield from (f"/projection/export/{tool}{query}" for tool in ("flr", "ss3", "agepro"))
    for key, run in stored["runs"].items():
        yield from (f"/runs/{key}/{name}.csv" for name in run["tables"])
        if run["kind"] == "report":
            yield from (f"/report/{key}.{each}" for each in ("html", "docx", "xlsx", "json", "csv"))


def record_interface():
    from pages.site_map import PAGES
    from tests.released import interface

    functions = {}
    for name, function in interface.public(inspect.isfunction).items():
        found = interface.signature(function)
        more = options()[name] if interface.takes_any_keyword(function) else []
        functions[name] = found | {"keywords": list(dict.fromkeys([*found["keywords"], *more]))}
    classes = {
        name: {
            "members": interface.members(kind),
            "constructor": None if issubclass(kind, Exception) else interface.signature(kind),
        }
        for name, kind in interface.public(inspect.isclass).items()
    }
    commands = {
        words: interface.usage(interface.command_at(words)) for words in interface.command_names()
    }
    outputs = {line: interface.output(line) for line in COMMAND_LINES}
    os.environ["YEARCLASS_HOME"] = str(Path("stored").resolve())
    client = interface.client_with_stored_runs("stored")
    parts = {
        "functions": functions,
        "classes": classes,
        "commands": commands,
        "outputs": outputs,
        "downloads": {address: interface.download(client, address) for address in addresses()},
        "site": {"routes": interface.routes(client), "pages": list(PAGES)},
    }
    # A line for each function, command or download.
    text = ",\n".join(
        f'"{part}": {{\n'
        + ",\n".join(f"  {json.dumps(name)}: {json.dumps(each)}" for name, each in found.items())
        + "\n}"
        for part, found in parts.items()
    )
    (FOLDER / "interface.json").write_text(f"{{\n{text}\n}}\n")


def record_case(name, case):
    tables = {key: table.to_csv(index=False, float_format="%.7g") for key, table in case().items()}
    content = gzip.compress(json.dumps(tables).encode(), mtime=0)
    (FOLDER / "tables" / f"{name}.json.gz").write_bytes(content)


def main(checkout, *names):
    sys.path.insert(0, str(Path(checkout).resolve()))
    from tests.released.cases import CASES, unpack

    logging.disable(logging.WARNING)
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        unpack(folder)
        for name in names or CASES:
            os.environ["YEARCLASS_HOME"] = str(Path(folder, "homes", name))
            record_case(name, CASES[name])
        if not names:
            record_interface()


if __name__ == "__main__":
    main(*sys.argv[1:])
