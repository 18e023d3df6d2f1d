"""Running an outside command on a problem."""

import os
import selectors
import subprocess
import tempfile

from homcheck.adapters.formats import FORMATS
from homcheck.adapters.outside import program_path
from homcheck.adapters.printed_count import BadAnswer, check_exact, read_answer
from homcheck.adapters.registry import Engine
from homcheck.model import Budget, Problem

MOST_OUTPUT = 8 << 20
TAIL = 2000
"""How many bytes from the end of an output explain a crash."""
_TICK = 0.05


def tail(*outputs: bytes | bytearray) -> str:
    """The last lines of each output, to follow a reason."""
    lines = []
    for output in outputs:
        lines += [line for line in output[-TAIL:].decode(errors="replace").splitlines() if line.strip()][-5:]
    return "".join(f"\n| {line[-180:]}" for line in lines)


def run_command(engine: Engine, problem: Problem, budget: Budget) -> int:
    """For worker processes only, where time and memory are limited and stray children are ended."""
    check_exact([*engine.command, os.path.realpath(program_path(engine) or os.devnull)])
    text, out, err = FORMATS[engine.reads](problem, budget), bytearray(), bytearray()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = os.path.join(folder, "problem.cnf" if engine.reads == "cnf" else "problem.json")
        with open(path, "w") as file:
            file.write(text)
        words = [word.replace(f"{{{engine.reads}}}", path) for word in engine.command]
        try:
            code = _call(words, engine.folder, out, err)
            return read_answer(out.decode("utf-8-sig", "replace"), code)
        except BadAnswer as error:
            raise BadAnswer(f"{error}{tail(out, err)}") from None


def _call(words: list[str], folder: str | None, out: bytearray, err: bytearray) -> int:
    """Each call has pipes of its own, so nothing that an earlier call left running can write to them."""
    try:
        process = subprocess.Popen(words, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    except OSError as error:
        raise BadAnswer(f"could not be started: {error.strerror}") from None
    assert process.stdout and process.stderr
    with process, selectors.DefaultSelector() as pipes:
        pipes.register(process.stdout, selectors.EVENT_READ, out)
        pipes.register(process.stderr, selectors.EVENT_READ, err)
        while pipes.get_map():
            # A daemon may hold the pipes open, so once the command has ended only what is there is read.
            ended = process.poll() is not None
            if not (ready := pipes.select(0 if ended else _TICK)) and ended:
                break
            for pipe, _ in ready:
                pipe.data.extend(chunk := os.read(pipe.fd, 1 << 16))
                if not chunk:
                    pipes.unregister(pipe.fileobj)
                elif len(pipe.data) > MOST_OUTPUT:
                    process.kill()
                    raise BadAnswer(f"printed more than {MOST_OUTPUT >> 20} MB")
        return process.wait()
