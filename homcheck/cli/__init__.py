"""The command line: thin callers of the runner, each in a module that is imported when it is used."""

from __future__ import annotations

import atexit
import contextlib
import functools
import gc
import importlib
import inspect
import signal
import sys
from collections.abc import Callable, Sequence
from typing import Any, NoReturn

import click
from click.shell_completion import CompletionItem

from homcheck import __version__
from homcheck.cli import input_warnings
from homcheck.cli.completion import offer_values
from homcheck.cli.examples import with_examples
from homcheck.cli.idle_flags import check_flags
from homcheck.model.errors import InputError, quote, suggest

_COMMANDS = {
    "run": "Count the cases of files or folders, and cross-check them.",
    "count": "Print one count, once two families agree on it.",
    "extensions": "Print the number of linear extensions.",
    "list": "Print the maps themselves.",
    "sample": "Print uniformly random maps.",
    "validate": "Report every error in case files, without counting.",
    "show": "Describe or draw a poset or a case.",
    "engines": "List the engines.",
    "fuzz": "Look for a small case that an engine gets wrong.",
    "explain": "Trace a mismatch to one map.",
    "export": "Write a case as DIMACS or as the JSON problem.",
    "polynomial": "Print the order polynomial and the descent numbers.",
    "coefficients": "Print and cross-check the coefficients a_T of the recursion.",
    "schema": "Print a JSON Schema of case files.",
}
_ARGUMENTS = "homcheck.arguments"  # the key, in the `meta` of click's context, of a command's own words

_ABOUT = """Count order-preserving maps between finite posets, confirmed by independent engines.

Exit codes: 0 confirmed, 1 mismatch or crash, 2 bad input, 3 unconfirmed, 130 interrupted."""
_COMPLETION = """\b
For completion with the Tab key, add a line to your shell's start-up file:
  bash  eval "$(_HOMCHECK_COMPLETE=bash_source homcheck)"
  zsh   eval "$(_HOMCHECK_COMPLETE=zsh_source homcheck)"
  fish  _HOMCHECK_COMPLETE=fish_source homcheck | source"""


@functools.cache
def _command(name: str) -> click.Command:
    """The command of that module, with what every command has."""
    command: click.Command = getattr(importlib.import_module(f"homcheck.cli.commands.{name}"), name)
    command.help = with_examples(name, inspect.cleandoc(command.help or ""))
    if name not in ("engines", "schema"):
        command.params.append(input_warnings.strict_option())
    offer_values(command)
    command.callback = command.callback and _after_checking_flags(command.callback)
    return command


def _after_checking_flags(callback: Callable[..., object]) -> Callable[..., object]:
    def checked(**parameters: Any) -> object:
        context = click.get_current_context()
        check_flags(context, context.meta[_ARGUMENTS])
        return callback(**parameters)

    return checked


class _Commands(click.Group):
    """It lists and completes the commands without importing any."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in _COMMANDS:
            return _command(cmd_name)
        if not ctx.resilient_parsing:
            ctx.fail(f"No such command {quote(cmd_name)}. {suggest(cmd_name, _COMMANDS)}")
        return None

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        ctx.meta[_ARGUMENTS] = args[1:]
        return super().resolve_command(ctx, args)

    def shell_complete(self, ctx: click.Context, incomplete: str) -> list[CompletionItem]:
        names = [
            CompletionItem(name, help=use) for name, use in _COMMANDS.items() if name.startswith(incomplete)
        ]
        return names + click.Command.shell_complete(self, ctx, incomplete)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(_COMMANDS.items()))


@click.group(
    cls=_Commands,
    help=with_examples("", _ABOUT),
    epilog=_COMPLETION,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="homcheck", message="%(prog)s %(version)s")
def group() -> None:
    pass


def _guarding_reports(words: Sequence[str]) -> contextlib.AbstractContextManager[None]:
    """The line may be meant for `run` even if that word is misspelt, or a flag stands before it."""
    command = next((word for word in words if word in _COMMANDS), "run")
    if command != "run" or not any(word.startswith(("--json", "--junit", "--html")) for word in words):
        return contextlib.nullcontext()
    from homcheck.cli.report_files import never_green

    return never_green(words)


def invoke(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its exit code."""
    try:
        with input_warnings.showing(), _guarding_reports(sys.argv[1:] if arguments is None else arguments):
            return group.main(arguments, "homcheck", standalone_mode=False) or 0
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except InputError as error:
        from homcheck.cli.output import complain

        complain(error)
        return 2
    except (click.Abort, KeyboardInterrupt):
        click.echo("interrupted", err=True)
        return 130


def main() -> NoReturn:
    """`invoke` in a process of its own, whose streams, signals and collector are ours to set."""
    # Searching the imported modules for cycles, at the start and at exit, takes a tenth of a small command.
    gc.set_threshold(20_000)
    atexit.register(gc.freeze)
    for stream in sys.stdout, sys.stderr:
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="backslashreplace")
    for number in signal.SIGINT, signal.SIGTERM:
        signal.signal(number, signal.default_int_handler)
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # if it is ignored, a child's exit code is lost
    try:
        sys.exit(invoke())
    except OSError as error:
        from homcheck.files import MAKE_ROOM, NO_ROOM, discard

        discard(sys.stdout)
        if error.errno not in NO_ROOM:  # as when no folder for temporary files has room
            sys.exit(f"error: the system stopped the command: {error}. Check the disks and `ulimit -a`.")
        sys.exit(f"error: the output is incomplete: {error.strerror}. {MAKE_ROOM}")
