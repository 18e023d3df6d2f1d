import io
import resource
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout

import pytest

from homcheck.posetfiles.graphs import graphviz_process


@pytest.fixture
def graphviz_here(monkeypatch):
    """Graphviz's parser runs in this process, which is quicker and lets mutation testing see it.

    Only for valid DOT, since the parser keeps state after an error. Gives the limits that were to be set.
    """
    limits = {}

    def run(command, input, capture_output):
        with monkeypatch.context() as patch, redirect_stdout(io.StringIO()) as out:
            patch.setattr(sys, "argv", command[2:])
            patch.setattr(sys, "path", sys.path[:])
            patch.setattr(sys, "stdin", io.StringIO(input.decode()))
            patch.setattr(resource, "setrlimit", limits.__setitem__)
            with redirect_stderr(io.StringIO()) as err:
                graphviz_process.main()
        printed = [stream.getvalue().encode() if capture_output else None for stream in (out, err)]
        return subprocess.CompletedProcess(command, 0, *printed)

    monkeypatch.setattr(subprocess, "run", run)
    return limits
