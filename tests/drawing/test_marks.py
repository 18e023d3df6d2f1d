from homcheck.drawing.marks import Mark, marks
from homcheck.notation import parse_problem


def test_marks_use_labels_and_see_formulas():
    problem = parse_problem("A5", "V", ["xi(1) != bottom", "xi(2) = xi(3) or xi(3) = xi(4)"])
    assert marks(problem)[::2] == [
        Mark("1 ∈ {left,right}", "restricted"),
        Mark("3", "paired"),
        Mark("5", "free"),
    ]
