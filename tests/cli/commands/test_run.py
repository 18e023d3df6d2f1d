"""homcheck run"""

import shlex


def test_each_printed_command_explains_its_mismatch(homcheck, write, square):
    write("mine.py", "def count(problem): return 7")
    flags = "--function", "mine=mine:count", "--engines", "split,recursion", "--elements", "spare"
    ran = homcheck("run", square, write("order.txt", "a < b"), *flags)
    commands = [line.partition("cause: ")[2] for line in ran.out.splitlines() if "cause: " in line]
    assert ["--elements spare" in command for command in commands] == [False, True]
    for command in commands:
        explained = homcheck(*shlex.split(command)[1:])
        assert explained.code == 1 and "Shrunk from" in explained.out
