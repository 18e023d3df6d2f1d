"""The mutants of a source file: small changes to its syntax tree, each of which a test should notice."""

import ast
import copy
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

COMPARISONS: dict[type, list[type]] = {
    ast.Eq: [ast.NotEq],
    ast.NotEq: [ast.Eq],
    ast.Lt: [ast.LtE, ast.GtE],
    ast.LtE: [ast.Lt, ast.Gt],
    ast.Gt: [ast.GtE, ast.LtE],
    ast.GtE: [ast.Gt, ast.Lt],
    ast.Is: [ast.IsNot],
    ast.IsNot: [ast.Is],
    ast.In: [ast.NotIn],
    ast.NotIn: [ast.In],
}
OPERATORS: dict[type, type] = {
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.FloorDiv,
    ast.FloorDiv: ast.Mult,
    ast.Div: ast.Mult,
    ast.Mod: ast.FloorDiv,
    ast.Pow: ast.Mult,
    ast.LShift: ast.RShift,
    ast.RShift: ast.LShift,
    ast.BitAnd: ast.BitOr,
    ast.BitOr: ast.BitAnd,
    ast.BitXor: ast.BitAnd,
    ast.And: ast.Or,
    ast.Or: ast.And,
}
OPPOSITES = {"any": "all", "all": "any", "min": "max", "max": "min"}
REMOVABLE = (ast.Expr, ast.Assign, ast.AugAssign, ast.Raise, ast.Return, ast.Break, ast.Continue)


class Line(NamedTuple):
    file: str
    top: str
    """The name of its top-level statement."""
    text: str


def _with(node: ast.AST, **fields: Any) -> ast.AST:
    changed = copy.copy(node)
    vars(changed).update(fields)
    return changed


def changes(node: ast.AST, in_function: bool) -> Iterator[tuple[str, ast.AST]]:
    """Each operator that applies to the node, with what it puts in the node's place."""
    match node:
        case ast.Compare(ops=ops):
            for k, op in enumerate(ops):
                for other in COMPARISONS[type(op)]:
                    yield "comparison", _with(node, ops=[*ops[:k], other(), *ops[k + 1 :]])
        case ast.BinOp(op=op) | ast.AugAssign(op=op) if type(op) in OPERATORS:
            yield "arithmetic", _with(node, op=OPERATORS[type(op)]())
        case ast.BoolOp(op=op):
            yield "and/or", _with(node, op=OPERATORS[type(op)]())
        case ast.UnaryOp(operand=operand):
            yield "not or sign dropped", operand
        case ast.Constant(value=bool(value)):
            yield "constant", ast.Constant(not value)
        case ast.Constant(value=int(value)):
            yield "constant", ast.Constant(value + 1)
        case ast.Name(id=name, ctx=ast.Load()) if name in OPPOSITES:
            yield "any/all, min/max", ast.Name(OPPOSITES[name], ast.Load())
    # The cases above negate a single comparison and a `not` already.
    if isinstance(node, ast.If | ast.IfExp | ast.While):
        test = node.test
        if not (isinstance(test, ast.UnaryOp) or (isinstance(test, ast.Compare) and len(test.ops) == 1)):
            yield "condition negated", _with(node, test=ast.copy_location(ast.UnaryOp(ast.Not(), test), test))
    if in_function and isinstance(node, REMOVABLE):
        is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
        if not is_docstring:
            yield "statement removed", ast.Pass()


def _binds_a_nonlocal(statement: ast.AST, function: ast.AST) -> bool:
    """Without such an assignment, the function would not compile."""
    if not isinstance(statement, ast.Assign) or not isinstance(function, ast.FunctionDef):
        return False
    inner = (x for part in function.body if not isinstance(part, ast.Nonlocal) for x in ast.walk(part))
    shared = {name for x in inner if isinstance(x, ast.Nonlocal) for name in x.names}
    return any(getattr(x, "id", "") in shared for target in statement.targets for x in ast.walk(target))


def _called(node: ast.AST) -> Iterator[str]:
    """The names that are called outside any function."""
    if isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
        yield node.func.id
    if not isinstance(node, ast.FunctionDef | ast.Lambda):
        for child in ast.iter_child_nodes(node):
            yield from _called(child)


@dataclass
class Mutant:
    """`replacement` takes the place of `node`, in the `field` of its `parent`.

    `statement` is the innermost statement around it, and `top` the outermost.
    """

    source: "Source"
    top: ast.stmt
    statement: ast.stmt
    parent: ast.AST
    field: str
    node: Any
    replacement: ast.AST
    operator: str
    in_function: bool  # Otherwise it takes effect when the module is imported.
    name: str = ""
    """It is the same in every run on the same source."""

    @property
    def change(self) -> str:
        def brief(node: ast.AST) -> str:
            return ast.unparse(getattr(node, "test", node)).partition("\n")[0]

        return f"{brief(self.node)}  ->  {brief(self.replacement)}"

    @property
    def subject(self) -> str:
        """The name that its top-level statement defines."""
        (target, *_) = getattr(self.top, "targets", [getattr(self.top, "target", None)])
        return str(getattr(target, "id", None) or getattr(self.top, "name", ""))

    @contextmanager
    def applied(self) -> Iterator[None]:
        before = getattr(self.parent, self.field)
        new = ast.copy_location(self.replacement, self.node)
        after = [new if old is self.node else old for old in before] if isinstance(before, list) else new
        setattr(self.parent, self.field, after)
        try:
            yield
        finally:
            setattr(self.parent, self.field, before)


class Source:
    def __init__(self, root: Path, path: Path) -> None:
        self.path, self.name = str(path), path.relative_to(root).as_posix()
        self.module = self.name.removesuffix(".py").removesuffix("/__init__").replace("/", ".")
        text = path.read_text(encoding="utf-8")
        self.tree = ast.parse(text)
        self.lines: dict[int, Line] = {}
        rows = text.split("\n")
        for top in self.tree.body:
            for number in range(top.lineno, (top.end_lineno or 0) + 1):
                self.lines[number] = Line(self.name, getattr(top, "name", ""), rows[number - 1].strip())

    def mutants(self) -> Iterator[Mutant]:
        seen: Counter[str] = Counter()
        at_import = {name for top in self.tree.body for name in _called(top)}
        for top in self.tree.body:
            runs_at_import = isinstance(top, ast.FunctionDef) and top.name in at_import
            for mutant in self._below(top, top, top, in_function=False, in_message=False):
                mutant.in_function &= not runs_at_import
                line = self.lines.get(mutant.node.lineno) or self.lines[top.lineno]
                name = " | ".join([*line, mutant.change])
                seen[name] += 1
                mutant.name = f"{name} | {seen[name]}"
                yield mutant

    def _below(
        self, parent: ast.AST, top: ast.stmt, statement: ast.stmt, in_function: bool, in_message: bool
    ) -> Iterator[Mutant]:
        """The formatted text of errors and warnings is left alone, and so are annotations."""
        in_message |= isinstance(parent, ast.Raise) or (
            isinstance(parent, ast.Call) and getattr(parent.func, "id", "") == "warn"
        )
        for field, value in ast.iter_fields(parent):
            if field in ("annotation", "returns"):
                continue
            inside = in_function or (field == "body" and isinstance(parent, ast.FunctionDef | ast.Lambda))
            for node in value if isinstance(value, list) else [value]:
                if not isinstance(node, ast.AST) or (in_message and isinstance(node, ast.JoinedStr)):
                    continue
                own = node if isinstance(node, ast.stmt) else statement
                for operator, replacement in changes(node, inside and not _binds_a_nonlocal(node, parent)):
                    yield Mutant(self, top, own, parent, field, node, replacement, operator, inside)
                yield from self._below(node, top, own, inside, in_message)
