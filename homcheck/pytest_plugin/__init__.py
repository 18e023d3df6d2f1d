"""The pytest plugin's options. The rest of homcheck is imported only if `--homcheck` is given.

Every pytest that shares an environment with homcheck loads this module, so it must work in old ones too.
"""

from __future__ import annotations

import pytest

FLAGS = {
    "engines": "A,B",
    "require": "NAME",
    "quorum": "N",
    "timeout": "SECONDS",
    "memory": "SIZE",
    "command": "NAME=LINE",
    "function": "NAME=MODULE:CALLABLE",
    "without": "NAME",
}


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("homcheck")
    group.addoption("--homcheck", action="store_true", help="run each case of the YAML files as a test")
    group.addoption("--homcheck-quick", action="store_true", help="stop each case at its quorum")
    group.addoption(
        "--homcheck-strict",
        "--homcheck-warnings-as-errors",
        action="store_true",
        help="refuse a case file that gets a warning",
    )
    for flag, value in FLAGS.items():
        group.addoption(
            f"--homcheck-{flag}", action="append", metavar=value, help=f"as homcheck run --{flag}"
        )
    parser.addini("homcheck_files", "patterns of case files", type="args", default=["*.yaml", "*.yml"])


def pytest_configure(config: pytest.Config) -> None:
    if config.getoption("homcheck", False):
        if not hasattr(pytest, "version_tuple"):  # which came with pytest 7
            raise pytest.UsageError(
                f"--homcheck needs pytest 7 or later, and this is {pytest.__version__}. "
                "Upgrade pytest, or use `homcheck run`."
            )
        from homcheck.pytest_plugin.session import Session

        config.pluginmanager.register(Session(config), "homcheck-gate")
    elif any(config.getoption(f"homcheck_{flag}", None) for flag in (*FLAGS, "quick", "strict")):
        raise pytest.UsageError("the --homcheck-… options need --homcheck, or no case would run")
