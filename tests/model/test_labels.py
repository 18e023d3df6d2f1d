import pytest

from homcheck.model.labels import label_text, parse_label


@pytest.mark.parametrize(
    ("text", "label"),
    [
        ("0", 0),
        ("-7", -7),
        ("-0", "-0"),
        ("07", "07"),
        ("()", ()),
        ("(1)", "(1)"),
        ("(1,a,02)", (1, "a", "02")),
    ],
)
def test_labels_print_as_they_are_read(text, label):
    assert (parse_label(text), label_text(label)) == (label, text)


@pytest.mark.parametrize(
    ("command", "keys"),
    [
        ("list", "poset: P x P"),
        ("list", "poset: C1, target: P x P"),
        ("sample", "poset: P x P"),
        ("coefficients", "poset: P x P"),
        ("export --format dot", "poset: P x P"),
    ],
)
def test_a_repeated_label_is_refused_where_the_output_has_names(command, keys, homcheck, write):
    write("a.yaml", f"posets: {{P: {{elements: [1, '(1,1)']}}}}\ncases: [{{name: a, {keys}}}]")
    ran = homcheck(*command.split(), "a.yaml")
    assert (ran.code, ran.out) == (2, "") and "both named '(1,1,1)'" in ran.err
