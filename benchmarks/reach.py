"""The other questions, any target and logic: each as a whole command on all cores, with kernels compiled."""

import json
from pathlib import Path

import click
from measuring import homcheck, table

from homcheck.adapters.registry import BUILT_IN
from homcheck.casefiles.suite import load_suite

FILES = [str(Path(__file__).with_name(name)) for name in ("questions.yaml", "logic.yaml")]
STREAMS = {"sample C5^3 -n 1000 --seed 1": 1000, "list B5 --limit 1000000 --format csv": 1_000_001}


@click.command(help=__doc__)
@click.option("-k", "keyword", default="", help="Only cases and commands with this in their name.")
def reach(keyword: str) -> None:
    rows = []
    for case in (case for case in load_suite(FILES, BUILT_IN).cases if keyword in case.name):
        measured = homcheck("count", case.file, "-k", f"={case.name}", "--json")
        entry = json.loads(measured.output)
        names = ", ".join(
            f"{e['name']} {e['seconds']:.1f}" for e in entry["engines"] if e["count"] is not None
        )
        rows.append([case.name, entry["verdict"], f"{measured.wall:.1f} ({measured.megabytes:.0f})", names])
        click.echo(" | ".join(rows[-1]), err=True)
    for command in (command for command in STREAMS if keyword in command):
        measured = homcheck(*command.split())
        assert measured.output.count(b"\n") == STREAMS[command]
        rows.append([f"`{command}`", "checked", f"{measured.wall:.1f} ({measured.megabytes:.0f})", ""])
    table(["question", "verdict", "seconds (MB)", "by, with their own seconds"], rows)


if __name__ == "__main__":
    reach()
