"""Tables as text, CSV and LaTeX."""

import csv

from homcheck.model.digits import to_digits
from homcheck.reports import tables


def test_labels_stay_text_and_counts_stay_whole():
    rows = [["T", "a_T"], ["=1+1", 10**5000], [r"[\x]_&%", None], ['a,"b"\n', 0]]
    digits = to_digits(10**5000)
    assert list(csv.reader(tables.as_csv(rows)))[1:] == [
        ["'=1+1", digits],
        [r"[\x]_&%", ""],
        ['a,"b"\\n', "0"],
    ]
    assert list(tables.as_latex(rows[:3])) == [
        r"\begin{tabular}{lr}",
        r"T & a\_T \\",
        r"\hline",
        rf"=1+1 & {digits} \\",
        r"{[}\textbackslash{}x]\_\&\% &  \\",
        r"\end{tabular}",
    ]
    assert [line.split() for line in tables.as_text(rows)][1:3] == [["=1+1", digits], [r"[\x]_&%"]]
