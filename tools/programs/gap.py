"""GAP from conda-forge. A poset is a binary relation on 1..n, or the lattice of subgroups of a group."""

from collections.abc import Sequence
from pathlib import Path

from programs.program import MARK, Program, Way, from_conda, output_of
from programs.samples import Sample


def install(folder: Path) -> None:
    from_conda(folder, "gap", "gap-defaults")


def run(folder: Path, cells: Sequence[str]) -> list[str]:
    session = "".join(f'Print("{MARK}\\n");\n{cell}\n' for cell in cells)
    return output_of(folder / "bin/gap", "-q", "-b", "-T", "-x", "80", given=session).split(MARK + "\n")[1:]


def define(sample: Sample) -> str:
    """H is the Hasse diagram and P the order. L is no lattice of subgroups, so nothing is drawn."""
    above = [
        [upper + 1 for lower, upper in sample.covers if lower == point] for point in range(len(sample.labels))
    ]
    return f"L := fail;; H := BinaryRelationOnPoints({above});; {_ORDER}"


def _subgroups(group: str) -> str:
    return (
        f"L := LatticeSubgroups({group});; S := Concatenation(List(ConjugacyClassesSubgroups(L), AsList));; "
        "H := BinaryRelationOnPoints(List(S, a -> Filtered([1 .. Length(S)], j -> a <> S[j] and "
        f"IsSubset(S[j], a) and Number(S, c -> IsSubset(c, a) and IsSubset(S[j], c)) = 2)));; {_ORDER}"
    )


_ORDER = (
    "P := ReflexiveClosureBinaryRelation(TransitiveClosureBinaryRelation(H));; n := Length(Successors(H));;"
)
_PAIRS = "Concatenation(List([1 .. n], i -> List(Successors(H)[i], j -> [i, j])))"
_MATRIX = "List(Successors(P), above -> List([1 .. n], j -> Number(above, k -> k = j)))"

GAP = Program(
    name="gap",
    install=install,
    run=run,
    version='Print("GAP ", GAPInfo.Version, "\\n");',
    prompt="gap> ",
    define=define,
    ways=[
        Way("Successors(H);", named=False),
        Way("Successors(P);", named=False),
        Way("Print(Successors(H));", named=False),
        Way("H;", named=False, refused=True),
        Way("Print(H);", named=False, refused=True),
        Way("Display(Successors(H));", named=False),
        Way(f"{_PAIRS};", named=False, whole=False),
        Way(f"{_MATRIX};", named=False),
        Way(f"Display({_MATRIX});", named=False),
        Way("List(Successors(P), above -> BlistList([1 .. n], above));", named=False),
        Way('PrintTo("p.g", "covers := ", Successors(H), ";\\n");', named=False, file="p.g"),
        Way('if L <> fail then DotFileLatticeSubgroups(L, "p.dot"); fi;', named=False, file="p.dot"),
        Way("if L <> fail then Print(MaximalSubgroupsLattice(L)); fi;", named=False, refused=True),
    ],
    catalogue={
        "cyclic-2": _subgroups("CyclicGroup(2)"),
        "quaternions": _subgroups("QuaternionGroup(8)"),
        "dihedral-8": _subgroups("DihedralGroup(8)"),
        "symmetric-4": _subgroups("SymmetricGroup(4)"),
    },
    describe=f'Print(n, " ", Flat({_PAIRS}) - 1, "\\n");',
)
