"""Check that the README's test command finds wheels on each platform of docs/installing.md.

It needs `uv` on the PATH and a package index. pip takes the newest release even if it must build that from
source, so each set of requirements is first resolved freely, and every release chosen must then have a wheel.
"""

import os
import subprocess
import sys
import tomllib
from pathlib import Path

PYTHONS = "3.11", "3.12", "3.13", "3.14", "3.15"
MACOS = "12.0"
# uv's name for the platform, its Pythons, and whether setup.py takes Ganak there.
PLATFORMS = [
    ("x86_64-manylinux_2_28", PYTHONS, False),
    ("x86_64-manylinux_2_34", PYTHONS, True),
    ("aarch64-manylinux_2_28", PYTHONS, False),
    ("aarch64-manylinux_2_34", PYTHONS, True),
    ("aarch64-apple-darwin", PYTHONS, True),
    ("x86_64-apple-darwin", PYTHONS[:3], True),
]
NOT_EVERYWHERE = "ortools", "pyganak", "d4solver", "tididi-cnf"
PROJECT = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))


def requirements(ganak: bool) -> list[str]:
    """TiDiDi needs the same glibc as Ganak."""
    groups, extras = PROJECT["dependency-groups"], PROJECT["project"]["optional-dependencies"]
    wanted = groups["required"] + extras["test"] + extras["cluster"] + extras["d4"]
    wanted += groups["ganak"] + extras["tididi"] if ganak else []
    return [requirement for requirement in wanted if not requirement.startswith("homcheck[")]


def resolved(wanted: list[str], platform: str, python: str, *flags: str) -> list[str]:
    command = ["uv", "pip", "compile", "-", "--quiet", "--no-header", "--no-annotate", *flags]
    command += ["--python-platform", platform, "--python-version", python]
    environment = os.environ | {"MACOSX_DEPLOYMENT_TARGET": MACOS}
    lines = "\n".join(wanted)
    return subprocess.check_output(command, input=lines, text=True, env=environment).split()


def main() -> int:
    failed = False
    for platform, pythons, ganak in PLATFORMS:
        for python in pythons:
            try:
                releases = resolved(requirements(ganak), platform, python)
                resolved(releases, platform, python, "--no-deps", "--only-binary", ":all:")
                found = ", ".join(release for release in releases if release.startswith(NOT_EVERYWHERE))
            except subprocess.CalledProcessError:
                failed, found = True, "FAILED"
            print(f"{platform}, Python {python}: {found or 'none of the optional solvers'}", flush=True)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
