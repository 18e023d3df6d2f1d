"""Square matrices of 0 and 1, where a 1 says that the row's point is at most the column's."""

from collections.abc import Sequence

from homcheck.model import Poset
from homcheck.model.errors import located
from homcheck.posetfiles.diagram import Diagram
from homcheck.posetfiles.reading import Reading
from homcheck.posetfiles.tables.cells import Row, check_label


def read_matrix(
    body: Sequence[Row], reading: Reading, names: Sequence[str] = (), columns: Sequence[str] = ()
) -> Poset:
    diagram = Diagram(reading)
    names = names or columns or [str(number + 1) for number in range(len(body))]
    for name, row in zip(names, body, strict=True):
        with located(line=row.line):
            check_label(name, row.line)
            diagram.declare(name)
    for name, row in zip(names, body, strict=True):
        for column, cell in zip(columns or names, row.cells[-len(body) :], strict=True):
            if cell[0] in "1tT":
                diagram.relate(name, column, row.line)
    return diagram.poset(whole=True)
