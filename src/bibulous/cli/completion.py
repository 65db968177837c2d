"""Shell completion, using click."""

import glob
import os

import click
from click.shell_completion import CompletionItem, shell_complete

from bibulous.cli.commands import job, load_tool
from bibulous.cli.job import TOOLS


class _JobOrTool(click.Group):
    """The whole command line as one group. Its first word names a tool or a job."""

    def shell_complete(self, ctx: click.Context, incomplete: str) -> list[CompletionItem]:
        start = glob.escape(incomplete)
        jobs = [path for path in glob.glob(f"{start}*") if path.endswith(".aux")]
        paths = sorted(jobs + glob.glob(f"{start}*/"))
        return [*super().shell_complete(ctx, incomplete), *map(CompletionItem, paths)]


def complete(variable: str) -> int:
    """Do what the shell asks for in this environment variable, and return the exit status."""
    flags = [parameter for parameter in job.params if isinstance(parameter, click.Option)]
    tools = {name: load_tool(name) for name in TOOLS}
    command = _JobOrTool("bibulous", tools, params=flags, add_help_option=False)
    return shell_complete(command, {}, "bibulous", variable, os.environ[variable])
