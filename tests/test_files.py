"""Decoding what people save, and writing that never leaves half a file."""

import gzip
import os
import sys
from pathlib import Path

import pytest

from homcheck import InputError
from homcheck.files import check_outputs, read_text, write_atomically


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_a_text_is_decoded_and_encoded_to_the_same_bytes(encoding, write):
    data = "a,é\r\n".encode(encoding)
    file = read_text(write("p.csv", data))
    assert (file.text, file.encode(file.text)) == ("a,é\r\n", data)


def test_what_is_no_text_is_refused(write):
    with pytest.raises(InputError, match=":2: this is not text in one of"):
        read_text(write("p.csv", "a,é\n".encode() + "é,b\n".encode("cp1252")))
    with pytest.raises(InputError, match=r"not a text file.*export CSV"):
        read_text(write("p.xlsx", b"PK\x03\x04\x14\x00\x00\x00"))


def test_what_cannot_be_opened_is_refused(write, monkeypatch):
    with pytest.raises(InputError, match=r"^gone: cannot be read"):
        read_text("gone")
    monkeypatch.setattr(sys, "stdin", None)
    with pytest.raises(InputError, match="standard input is closed"):
        read_text("-")


def test_gzip_is_bounded_checked_and_written_back(write):
    packed = gzip.compress(b"a b\n")
    file = read_text(write("p.gz", packed))
    assert gzip.decompress(file.encode(file.text)) == b"a b\n"
    with pytest.raises(InputError, match="damaged or cut short"):
        read_text(write("p.gz", packed[:-3]))
    with pytest.raises(InputError, match="over the limit of 67,108,864 bytes"):
        read_text(write("p.gz", gzip.compress(b"a" * 2**20) * 10_000))


@pytest.mark.parametrize(
    ("outputs", "message"),
    [
        (["./in"], "also an input"),
        (["out", "out"], "another output"),
        (["."], "a folder"),
        (["in/out"], "Check the folder"),
    ],
)
def test_an_output_is_checked_before_it_is_needed(outputs, message, write):
    inputs = [write("in", "")]
    check_outputs(["new/folder/out", "-", os.devnull, os.devnull], inputs)
    with pytest.raises(InputError, match=message):
        check_outputs(outputs, inputs)


def test_writing_keeps_a_link_and_the_permissions(write):
    Path(write("real", "old")).chmod(0o600)
    os.symlink("real", "link")
    write_atomically("link", "new")
    assert (Path("real").read_text(), os.stat("real").st_mode & 0o777, os.path.islink("link")) == (
        "new",
        0o600,
        True,
    )


def test_a_write_that_fails_leaves_the_old_file_and_no_draft(write, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    write("out", "old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="cannot be written: No space"):
        write_atomically("out", "new")
    assert (os.listdir(), Path("out").read_text()) == (["out"], "old")
