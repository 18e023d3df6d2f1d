import os

import pytest

from homcheck import Unsupported
from homcheck.adapters.printed_count import BadAnswer, check_exact, read_answer


@pytest.mark.parametrize(
    ("output", "code", "count"),
    [
        ("c o hello\ns SATISFIABLE\nc s log10-estimate 1.3\nc s exact arb int 20\nc done", 10, 20),
        ("s UNSATISFIABLE\nc s exact arb int 0", 20, 0),
        ("s mc 20\r\n", 0, 20),
        ("c\ns SATISFIABLE\nc s type mc\nc s log10-estimate 1.3\nc s exact quadruple int 20", 0, 20),  # d4
        ("c Final time: 0.0002\nc\ns 20\n", 0, 20),  # d4 outside its competition mode
        ("cache miss rate 0%\n\n# solutions \n20\n# END\n\ntime: 0.005s\n\n", 0, 20),  # sharpSAT
        ("c s exact arb int 20\nc s pac guarantees epsilon: 0 delta: 1.2e-30", 0, 20),  # Ganak
        ("c s exact arb int              20\nc seconds   0.1", 0, 20),  # DPMC
        ("thinking\n20\n\n", 0, 20),
        ("7\ns mc 20\n20", 0, 20),
        ("1" + "0" * 5000, 0, 10**5000),
    ],
    ids=range(11),
)
def test_answers(output, code, count):
    assert read_answer(output, code) == count


@pytest.mark.parametrize(
    ("output", "code"),
    [
        *((output, 0) for output in ("", "20\ndone", "-20", "20.0", "2e1", "٢٠", "s mc 1\ns mc 2")),
        *(("c s approx arb int 20\n20", 0), ("c s exact double float 20", 0), ("s mc 20\ns UNKNOWN", 0)),
        ("c [appmc] Number of solutions is: 40*2**5*1\ns SATISFIABLE\ns mc 1280", 0),  # ApproxMC
        ("c s exact arb int 20\nc s pac guarantees epsilon: 0.8 delta: 0.2", 0),
        *(("s mc 1.04858e+06", 0), ("c s exact quadruple int 1.2e+60", 0), ("s 20.000000", 0)),
        *(("s 20\ns 21", 0), ("s 20\n21", 0), ("# solutions\n20\ntime: 1s", 0), (" TIMEOUT !", 0)),
        *(("20", 1), ("20", -11), ("s mc 20", 20)),
    ],
)
def test_what_is_no_answer(output, code):
    with pytest.raises(BadAnswer):
        read_answer(output, code)


def test_unknown_declines():
    with pytest.raises(Unsupported):
        read_answer("s UNKNOWN", 0)


@pytest.mark.parametrize("first", ["s mc 20", "c s exact arb int 20", "s 20", "# solutions\n20\n# END"])
def test_digits_after_a_stated_count_must_be_that_count(first):
    with pytest.raises(BadAnswer, match="different counts: '20' and '21'"):
        read_answer(f"{first}\n21\n", 0)
    with pytest.raises(BadAnswer, match="different counts"):
        read_answer(f"{first}\ns mc 20\n21\nc done", 0)


@pytest.mark.parametrize(
    "line",
    ["approxmc.py", "/usr/bin/python ./approxmc.py", "python -m pysat.examples.approxmc", "bin/ApproxMC4"],
)
def test_an_estimator_is_known_by_its_name(line):
    for words in line.split(), ["sh", "-c", f"{line} $0|tail -1"]:
        with pytest.raises(BadAnswer, match="approximate"):
            check_exact(words)


def test_an_estimate_fails_the_run_and_a_like_name_does_not(homcheck, write):
    for name in "approxmc.py", "approxmc/exact", "approxmc-free":
        os.chmod(write(name, "#!/bin/sh\necho s mc 6\n"), 0o755)
    os.symlink("approxmc.py", "link")
    for name, code in ("approxmc.py", 1), ("link", 1), ("approxmc/exact", 0), ("approxmc-free", 0):
        ran = homcheck("count", "C2", "--engine", "mine", "--command", f"mine=./{name} {{cnf}}")
        assert (ran.code, "approximate count" in ran.err) == (code, bool(code)), name
