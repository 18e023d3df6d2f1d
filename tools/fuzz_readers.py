"""Fuzz the readers of poset files: python tools/fuzz_readers.py [--seconds 60] [--seed 0]

Each round damages a sample file and reads it with random choices. The outcome must be posets or one clean
InputError, and soon. Anything else is printed with its input, and the exit code is 1.
"""

import argparse
import json
import random
import re
import runpy
import signal
import sys
import time
import traceback
from collections import Counter
from pathlib import Path

from homcheck.files import TextFile
from homcheck.model import InputError, Poset
from homcheck.model.errors import collecting
from homcheck.posetfiles import FORMATS, Reading, read_posets
from homcheck.posetfiles.writers import WRITERS

TESTS = Path(__file__).parent.parent / "tests"
PIECES = [
    *"()[]{}<>=,;:-+*/&|#%'\"\\ \t\n\n\n0011259ax_.…→≤é²٣“”\x01\x85\u200b\ufeff\uf3d5",
    *("->", "<-", "--", "-->", "=>", "<|", "|>", "//", "/*", "[]", "{}", "()"),
    *('""', "-1", "null", "9" * 5000),
    *("lower,upper\n", "3\n", "3 2\n", "0\n", "[1,]", "[,1]", "set(", "Poset(", "Graph[", "matrix{", "o1 = "),
    *("node [", "edge [", "graph", "subgraph ", "<node id='1'>", "<data>", "</data>", '"edges":', '"id":'),
]
PATIENCE = 3  # seconds of CPU time, for a text of at most a few hundred kilobytes


def samples() -> list[str]:
    texts = [*runpy.run_path(str(TESTS / "samples.py"))["POSET_FILES"].values()]
    texts += runpy.run_path(str(TESTS / "printouts.py"))["PRINTOUTS"].values()
    for file in sorted((TESTS / "posetfiles/printed").glob("*.jsonl")):
        texts += [json.loads(line)["text"] for line in file.read_text().splitlines()[1:]]
    poset = Poset.generated([1, "a b", (1, 2), "=x", 'q"'], [(0, 1), (0, 2), (2, 3)])
    return texts + [write(poset) for write in WRITERS.values()]


def damaged(text: str, others: list[str], rng: random.Random) -> str:
    for _ in range(rng.choice([1, 1, 2, 3, 6])):
        start, source = rng.randrange(len(text) + 1), rng.choice([text, rng.choice(others)])
        other = rng.randrange(len(source) + 1)
        piece = rng.choice(["", rng.choice(PIECES), rng.choice(PIECES), source[other : other + 12]])
        if rng.random() < 0.002:  # a long run finds what takes quadratic time
            piece = piece[:12] * 20_000
        text = text[:start] + piece + text[start + rng.choice([0, 0, 1, 1, 3, 20, 2000]) :]
    return text


def choices(rng: random.Random) -> Reading:
    return Reading(
        format=rng.choice([name for name in FORMATS if name != "dot"]) if rng.random() < 0.15 else None,
        header=rng.choice([None, None, None, True, False]),
        elements=rng.choice([(), (), (), (1, "z")]),
        direction=rng.choice([None, None, "up", "down"]),
    )


def outcome(text: str, reading: Reading) -> str:
    signal.setitimer(signal.ITIMER_VIRTUAL, PATIENCE)
    try:
        with collecting():
            posets = read_posets(TextFile("fuzz", text), reading)
    except InputError as error:
        assert error.file and error.line and error.fix and "\n" not in str(error), str(error)
        return "refused"
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    assert posets and all(len(set(poset.labels)) == poset.size for poset in posets)
    return "read"


def too_slow(*_: object) -> None:
    raise TimeoutError(f"more than {PATIENCE} s")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60, help="of CPU time")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    signal.signal(signal.SIGVTALRM, too_slow)
    rng, texts = random.Random(options.seed), samples()
    # Graphviz takes a process for each file, so DOT gets fewer turns.
    weights = [0.03 if re.search(r"graph[\w ]* \{", text) else 1 for text in texts]
    tally: Counter[str] = Counter()
    while time.process_time() < options.seconds:
        text, reading = damaged(rng.choices(texts, weights)[0], texts, rng), choices(rng)
        try:
            tally[outcome(text, reading)] += 1
        except Exception as error:
            frames = traceback.extract_tb(error.__traceback__)
            place = next((frame for frame in frames[::-1] if "posetfiles" in frame.filename), frames[-1])
            fault = f"{type(error).__name__} at {Path(place.filename).name}:{place.lineno}"
            if fault not in tally:
                print(f"{fault}: {str(error)[:200]}\n  {reading}\n  {text[:400]!r}", flush=True)
            tally[fault] += 1
    print(", ".join(f"{count:,} {name}" for name, count in tally.most_common()))
    return int(not tally.keys() <= {"read", "refused"})


if __name__ == "__main__":
    sys.exit(main())
