"""The sizes past which input is refused instead of tried."""

from dataclasses import dataclass

from homcheck.model.errors import InputError


@dataclass(frozen=True)
class Limit:
    most: int
    unit: str
    fix: str

    def check(self, amount: int) -> None:
        if amount > self.most:
            raise InputError(f"over the limit of {self.most:,} {self.unit}", self.fix)


POINTS = Limit(100_000, "points", "Use a smaller poset.")
RELATIONS = Limit(2_000_000, "relations", "Use a smaller poset.")
COORDINATES = Limit(20_000_000, "coordinates in the names of all points", "Use fewer factors.")
GROUND_CONSTRAINTS = Limit(2_000_000, "ground constraints", "Use fewer variables or a smaller poset.")
TABLE_ENTRIES = Limit(
    4_000_000, "table entries for the constraints", "Use a smaller target, or only + and - between values."
)
TARGET = Limit(10_000, "values in the target", "Use a smaller target.")
CASES = Limit(100_000, "cases", "Narrow the ranges, or divide the cases between runs.")
TOTAL_POINTS = Limit(20_000_000, "points in all cases together", "Divide the cases between runs.")
FILE_BYTES = Limit(64 << 20, "bytes in a file", "Split the file.")
NESTING = Limit(100, "levels of nesting", "Flatten it.")
ALIAS_NODES = Limit(1_000_000, "values repeated through YAML aliases", "Use `posets:` or `for:` instead.")
NUMBER_BITS = Limit(2_000_000, "bits in a computed number", "Write the number out in digits.")
DRAWN_POINTS = Limit(5_000, "points in an SVG diagram", "Write DOT, and lay it out with Graphviz.")
EXTENSION_POINTS = Limit(TARGET.most, "points for linear extensions", "Use a smaller poset.")
POLYNOMIAL_POINTS = Limit(1_000, "points for a polynomial", "Count single values with --target.")
DOWN_SETS = Limit(100_000, "down-sets", "Use a narrower poset or a smaller upper part.")
DOWN_SET_POINTS = Limit(10_000_000, "points in all down-sets together", "Use a smaller poset or upper part.")
