"""No flag, and no key of a case, is dropped without a word."""

import click
import pytest

from homcheck.cli import group
from homcheck.cli.idle_flags import check_flags
from homcheck.model.errors import collecting

FAST = "--engines", "split,lattice"
CASES = """
    cases:
      - {name: plain, poset: B2, target: 2, expect: 6}
      - {name: orbits, poset: B2, target: 2, up_to: coordinates, expect: 5}
      - {name: table, poset: B2, target: 2, by: xi(top), expect: {1: 1, 2: 5}}
      - {name: wrong, poset: B2, target: 2, by: xi(top), expect: {1: 1, 2: 6}}
      - {name: values, poset: C2, target: V}
      - {name: omega, poset: B2, ask: polynomial}
      - {name: corner, poset: V, ask: coefficients, upper: left}
"""


@pytest.fixture(autouse=True)
def cases(write):
    write("c.yaml", CASES)


def doubts(name, words):
    with collecting() as warnings:
        check_flags(click.Context(group.get_command(None, name)), words)
    return [warning.cause for warning in warnings if "takes one value" in warning.cause]


@pytest.mark.parametrize("name", group.list_commands(None))
def test_every_flag_with_one_value_objects_to_a_second(name):
    options = [o for o in group.get_command(None, name).params if isinstance(o, click.Option)]
    for option in options:
        first, last = option.opts[0], option.opts[-1]
        if option.is_flag:
            assert not doubts(name, [first, last])
        elif first != "--by":
            assert not doubts(name, [first, "a=1", last, "a=1"])
            repeatable = option.multiple and first != "--engine-version"
            assert len(doubts(name, [first, "a=1", last, "a=2"])) == (not repeatable), first


def test_a_second_statistic_is_refused(homcheck):
    for command in "count", "extensions", "show", "explain":
        ran = homcheck(command, "C2", "--by", "rank", "--by=xi(1)")
        assert ran[:2] == (2, "") and "--by takes one value, and is given both 'rank' and 'xi(1)'" in ran.err


def test_what_only_looks_like_a_repeat_is_none():
    assert not doubts("count", ["--where", "--target", "--target", "2", "--", "--target=3"])
    assert not doubts("run", ["--engine-version", "a=1", "--engine-version", "b=2"])
    assert not doubts("run", ["--no-strict", "--strict"])
    assert "'--header' and '--no-header'" in doubts("run", ["--header", "--no-header"])[0]


@pytest.mark.parametrize(
    ("line", "first", "warning"),
    [
        ("count C2 --target 2 --target 4", "10", "both '2' and '4'; only the last is used"),
        ("count C2 --engine split", "6", "--engines has no effect beside --engine"),
        ("count C2 --engine split --quorum 2", "6", "--quorum has no effect beside --engine"),
        ("count A2 --up-to automorphisms --parts 2", "6", "--parts has no effect"),
        ("polynomial C1 --parts 2", "Omega(m) = m", "--parts has no effect"),
        ("coefficients C1 --parts 2", "T", "--parts has no effect"),
        ("coefficients --paths 1..1 --header", "i", "--header have no effect"),
        ("explain C2 --seed 3", "nothing", "--seed has no effect without --spot-checks"),
        ("fuzz --exhaustive 1 --max-points 5", "seed", "--max-points has no effect beside --exhaustive"),
        ("count c.yaml -k orbits --up-to duality", "4", "c.yaml:4: --up-to replaces the case's own `up_to`"),
        ("count c.yaml -k table --by rank", "0\t1", "--by replaces the case's own `by`, which is 'xi(top)'"),
        ("coefficients c.yaml -k corner --upper right", "T", "--upper replaces the case's own `upper`"),
        ("extensions c.yaml -k orbits", "2", "the case's `up_to` is left out"),
        ("extensions c.yaml -k corner", "2", "the case's `upper` is left out"),
        ("polynomial c.yaml -k table", "Omega", "the case's `by` is left out"),
        ("polynomial c.yaml -k values", "Omega", "the case's `target` is left out"),
        ("list c.yaml -k table", "(1,1)=1", "c.yaml:5: `by` is left out"),
        ("sample c.yaml -k corner", "bottom=", "`ask: coefficients` is left out"),
    ],
)
def test_what_has_no_effect_gets_a_warning(line, first, warning, homcheck):
    ran = homcheck(*line.split(), *FAST)
    assert (ran.code, ran.out.lstrip().startswith(first), warning in ran.err) == (0, True, True), ran
    assert homcheck(*line.split(), *FAST, "--strict")[:2] == (2, "")


@pytest.mark.parametrize(
    ("line", "warning"),
    [
        ("count C1 --function m=m:f --engine-version m=1", "--engine-version has no effect without --resume"),
        ("count C1 --function m=m:f --require m --without m", "--without m has no effect"),
        ("count C1 -j 2 --scheduler unused", "--jobs has no effect beside --scheduler"),
        ("run v.csv --update", "--update has no effect"),
        ("export c.yaml -k table", "`by` is left out, since the format cnf has only the maps"),
        ("export c.yaml -k orbits --format edges", "the poset alone, without `up_to`"),
        ("export c.yaml -k values --format edges", "the poset alone, without the target"),
        ("export C2 --target 2 --format edges", "the poset alone, without the target"),
    ],
)
def test_strict_refuses_it_before_anything_runs(line, warning, homcheck, write):
    write("v.csv", "1,2\n1,3\n")
    ran = homcheck(*line.split(), "--strict")
    assert (ran.code, warning in ran.err, "(warnings are errors here)" in ran.err) == (2, True, True), ran


@pytest.mark.parametrize(
    "command", ["list", "sample", "export", "export --format json", "export --format json2"]
)
@pytest.mark.parametrize("case", ["orbits", "omega"])
def test_the_maps_never_stand_for_a_case_with_another_count(command, case, homcheck):
    ran = homcheck(*command.split(), "c.yaml", "-k", case)
    assert ran[:2] == (2, "") and "so it does not count one set of maps" in ran.err


def test_flags_that_keep_what_the_case_says_pass_strict(homcheck):
    ran = homcheck("count", "c.yaml", "-k", "orbits", "--up-to", "duality,coordinates", *FAST, "--strict")
    assert ran[:2] == (0, "3\n") and "than orbits, and does not use its `expect`" in ran.err
    ran = homcheck("count", "c.yaml", "-k", "table", "--by", "xi(top)", *FAST, "--strict")
    assert ran.code == 0 and "does not use" not in ran.err
    assert homcheck("export", "c.yaml", "-k", "plain", "--format", "edges", "--strict").code == 0


@pytest.mark.parametrize(("case", "keys"), [("plain", "`target`, `expect`"), ("omega", "`ask`")])
def test_a_command_with_its_own_question_names_the_keys_that_it_does_not_use(case, keys, homcheck):
    ran = homcheck("extensions", "c.yaml", "-k", case, *FAST, "--strict")
    assert ran[:2] == (0, "2\n") and f"does not use its {keys}\n" in ran.err


def test_an_empty_statistic_is_not_taken_for_none(homcheck):
    assert homcheck("count", "c.yaml", "-k", "plain", "--by", "")[:2] == (2, "")


def test_a_list_checks_expect_or_says_that_it_does_not(homcheck):
    assert homcheck("list", "c.yaml", "-k", "wrong", *FAST).code == 1
    assert "`expect` is not checked" in homcheck("list", "c.yaml", "-k", "plain", "--limit", 1).err
