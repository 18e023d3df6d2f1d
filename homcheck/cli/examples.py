"""The examples that each help text begins with. A test runs them, in a folder with the files they name."""

EXAMPLES: dict[str, dict[str, str]] = {
    "": {
        "count 'C3 x C3 x C10'": "maps into a chain of 3",
        "count B4 --target 2 --by rank": "a table by a statistic",
        "run cases.yaml": "cross-check a file of cases",
        "count --help": "more about one command",
    },
    "run": {
        "run cases.yaml": "every engine on every case",
        "run cases.yaml --html report.html": "with a page to read",
        "run -k all-rules --quick -v": "some bundled cases, as a table",
    },
    "count": {
        "count B4 --target 2": "the Dedekind number 168",
        "count C3^3 --where 'xi(i,i,i) = i'": "with a constraint",
        "count B4 --target 2 --up-to coordinates": "up to symmetry",
        "count order.csv --target V": "a file, into a poset",
    },
    "extensions": {
        "extensions 'C3 x C3'": "the 42 standard tableaux",
        "extensions 'C2 x C3' --by 'xi(1,2)'": "by the place of a point",
    },
    "list": {
        "list V --target 2": "all five maps",
        "list B3 --limit 10 --format csv": "the first ten, as CSV",
    },
    "sample": {
        "sample 'C4 x C4' --target 4": "one random map",
        "sample B3 -n 5 --seed 1 --format json": "five that can be repeated",
    },
    "validate": {
        "validate cases.yaml order.csv": "list every error",
        "validate cases.yaml --strict": "a warning is an error too",
    },
    "show": {
        "show C3^2 --where commutative": "see what it comes to",
        "show Diamond --target V -o diamond.svg": "draw the Hasse diagram",
    },
    "engines": {"engines": "what can run here"},
    "fuzz": {
        "fuzz --function mine=mine:count --cases 3": "test your own counter",
        "fuzz --exhaustive 1 --engines split,cp": "on all tiny posets",
    },
    "explain": {
        "explain cases.yaml -k square": "a case that has failed",
        "explain V --function mine=mine:count": "your counter on a poset",
    },
    "export": {
        "export B3 --target 2 -o b3.cnf": "for a #SAT counter",
        "export order.csv --format sage": "the poset, for Sage",
    },
    "polynomial": {
        "polynomial 'C2 x C3'": "the order polynomial",
        "polynomial V --where strict --json": "the strict one, as JSON",
    },
    "coefficients": {
        "coefficients 'C2 x C2'": "for the top layer",
        "coefficients 'Lambda x C(k)' --for k=1..3": "a column for each k",
    },
    "schema": {"schema > homcheck.schema.json": "for your editor"},
}
"""For each command, and under "" for homcheck itself: the arguments, and what they are good for."""


def with_examples(name: str, text: str) -> str:
    """A help text for click, which keeps the lines of a paragraph that begins with a backspace."""
    width = max(map(len, EXAMPLES[name]))
    lines = [f"  homcheck {words:{width}}  # {use}" for words, use in EXAMPLES[name].items()]
    return "\n".join(["\b", "Examples:", *lines, "", text])
