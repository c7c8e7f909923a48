"""`yearclass experiment NAME`: a command for each experiment, with a flag for each setting."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer.core import TyperGroup

from yearclass.api.experiments import experiment as run_experiment
from yearclass.commands.flags import with_flags
from yearclass.commands.terminal import (
    Cache,
    Jobs,
    Options,
    Out,
    make_folder,
    print_or_write,
    progress_bar,
    reads_files,
)

if TYPE_CHECKING:
    from workspace.experiments.contract import Experiment

Preset = Annotated[str, typer.Option(help="quick or full. The flags below change it.")]
Source = Annotated[
    list[Path] | None,
    typer.Argument(metavar="[FILE]...", help="A stock to set the design from.", show_default=False),
]


def _command(experiment: "Experiment[Any]") -> Any:
    def from_stock(
        files: Source = None,
        preset: Preset = "quick",
        jobs: Jobs = None,
        cache: Cache = True,
        out: Out = None,
        *,
        options: Options,
    ) -> None:
        if out:
            make_folder(out)
        with progress_bar("Experiment") as progress:
            how: Options = {"preset": preset, "jobs": jobs, "cache": cache, "progress": progress}
            tables = run_experiment(experiment.key, files or None, **how, **options)
        print_or_write(tables, "summary", out)

    def alone(
        preset: Preset = "quick",
        jobs: Jobs = None,
        cache: Cache = True,
        out: Out = None,
        *,
        options: Options,
    ) -> None:
        from_stock(None, preset, jobs, cache, out, options=options)

    designed = with_flags(type(experiment.quick), "Design (defaults are the quick preset's)")
    command = reads_files(designed(from_stock)) if experiment.from_stock else designed(alone)
    text = f"{experiment.question}\n\n{experiment.about} With no --out, print the summary."
    single = typer.Typer(add_completion=False, rich_markup_mode="markdown")
    single.command(experiment.key, help=text)(command)
    return typer.main.get_command(single)


class _Experiments(TyperGroup):
    """Makes its commands on request, so that other commands start without loading the models."""

    def list_commands(self, ctx: Any) -> list[str]:
        from workspace.experiments.registry import EXPERIMENTS

        return list(EXPERIMENTS)

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        from workspace.experiments.registry import experiment_named

        return _command(experiment_named(cmd_name))


experiment = typer.Typer(cls=_Experiments)


@experiment.callback(invoke_without_command=True)
def choose(context: typer.Context) -> None:
    """Run a simulation experiment, in which the truth is known."""
    if context.invoked_subcommand is None:
        typer.echo(context.get_help())
