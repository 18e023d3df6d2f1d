"""Text files as people save them, and writing that never leaves half a file."""

import codecs
import contextlib
import errno
import gzip
import io
import os
import shutil
import sys
import zlib
from collections.abc import Iterable, Iterator
from typing import NamedTuple, TextIO

from homcheck.model import InputError, limits
from homcheck.model.errors import located

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
]
_SAVE_AS = "Save it as UTF-8 text; from a spreadsheet, export CSV."
NO_ROOM = errno.ENOSPC, errno.EDQUOT, errno.EFBIG
"""A full disk, a quota, and the limit of `ulimit -f`."""
MAKE_ROOM = "Make room or raise the limit, and run the command again."


class TextFile(NamedTuple):
    """A file's text, and what it takes to write the same bytes again."""

    name: str
    text: str
    encoding: str = "utf-8"
    mark: bytes = b""
    gzipped: bool = False

    def encode(self, text: str) -> bytes:
        data = self.mark + text.encode(self.encoding)
        return gzip.compress(data, mtime=0) if self.gzipped else data


@contextlib.contextmanager
def _reporting(name: str, action: str) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        cause = f"cannot be {action}: {getattr(error, 'strerror', None) or error}"
        fix = MAKE_ROOM if getattr(error, "errno", None) in NO_ROOM else "Check the path and its permissions."
        raise InputError(cause, fix, name) from None


def read_text(name: str) -> TextFile:
    """The file, or standard input for `-`, unpacked if it is gzipped."""
    if name == "-" and sys.stdin is None:
        raise InputError("standard input is closed", "Name a file.", name)
    with located(name), _reporting(name, "read"):
        with contextlib.nullcontext(sys.stdin.buffer) if name == "-" else open(name, "rb") as stream:
            data = stream.read(limits.FILE_BYTES.most + 1)
        limits.FILE_BYTES.check(len(data))
        if data.startswith(b"\x1f\x8b"):
            return _decode(name, _unpack(data))._replace(gzipped=True)
        return _decode(name, data)


def _unpack(data: bytes) -> bytes:
    """No more is unpacked than a plain file may hold."""
    try:
        with gzip.open(io.BytesIO(data)) as stream:
            data = stream.read(limits.FILE_BYTES.most + 1)
    except (OSError, EOFError, zlib.error):
        raise InputError("the gzip file is damaged or cut short", "Fetch or pack it again.") from None
    limits.FILE_BYTES.check(len(data))
    return data


def _decode(name: str, data: bytes) -> TextFile:
    mark, declared = next(((mark, encoding) for mark, encoding in _MARKS if data.startswith(mark)), (b"", ""))
    data = data[len(mark) :]
    if declared:
        encodings = [declared]
    elif b"\0" in data[:200]:
        encodings = ["utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"]
    else:
        # In another one-byte code page labels look wrong, but stay as distinct as they were.
        encodings = ["utf-8", "cp1252"] if data.decode(errors="ignore").isascii() else ["utf-8"]
    for encoding in encodings:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            line = data.count(b"\n", 0, error.start) + 1
        else:
            if "\0" in text or (encoding.startswith("utf-16") and not declared and not text[:1].isascii()):
                raise InputError("this is not a text file", _SAVE_AS, line=1)
            return TextFile(name, text, encoding, mark)
    raise InputError("this is not text in one of UTF-8, UTF-16 and Windows-1252", _SAVE_AS, line=line)


def check_outputs(outputs: Iterable[str], inputs: Iterable[str] = ()) -> None:
    """Fail now, and not after the counting or the loss of an input."""
    taken = {os.path.realpath(name) for name in inputs if name != "-"}
    for name in outputs:
        if name != "-":
            _check_writable(name)
        if (path := os.path.realpath(name)) in taken and name != os.devnull:
            raise InputError("this is also an input or another output", "Name another file.", name)
        taken.add(path)


def _check_writable(name: str) -> None:
    folder = os.path.dirname(os.path.realpath(name))
    if os.path.isdir(name) or not name:
        raise InputError("cannot be written: it is a folder", "Name a file.", name)
    while not os.path.exists(folder):
        folder = os.path.dirname(folder)
    if not _is_device(name) and not (os.path.isdir(folder) and os.access(folder, os.W_OK)):
        raise InputError("cannot be written", "Check the folder and its permissions.", name)


def _is_device(name: str) -> bool:
    return name in ("/dev/stdout", "/dev/stderr") or (os.path.exists(name) and not os.path.isfile(name))


def discard(stream: TextIO) -> None:
    """After a write has failed. Python would otherwise try it again when it exits, and print that error."""
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


@contextlib.contextmanager
def printing_to(stream: TextIO) -> Iterator[None]:
    """If the reader has closed the pipe, as `head` does, the command goes on without this stream."""
    try:
        yield
        stream.flush()
    except BrokenPipeError:
        discard(stream)


def write_atomically(name: str, content: str | bytes) -> None:
    """Replace the file whole, keeping its permissions and any link to it; `-` is standard output."""
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    if name == "-":
        with printing_to(sys.stdout):
            sys.stdout.flush()
            sys.stdout.buffer.write(data)
        return
    with _reporting(name, "written"):
        if _is_device(name):
            with contextlib.suppress(BrokenPipeError), open(name, "ab") as stream:
                stream.write(data)
            return
        path = os.path.realpath(name)
        os.makedirs(os.path.dirname(path), exist_ok=True)
        draft = os.path.join(os.path.dirname(path), f".homcheck-{os.urandom(6).hex()}")
        try:
            with open(draft, "xb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            if os.path.exists(path):
                shutil.copymode(path, draft)
            os.replace(draft, path)
        finally:
            with contextlib.suppress(FileNotFoundError):
                os.unlink(draft)
