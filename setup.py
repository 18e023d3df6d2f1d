"""The one choice that pyproject.toml cannot make: whether Ganak comes with homcheck.

Its Linux wheels need glibc 2.34, it has no source package, and no environment marker can test the C library.
"""

import os
import platform
import sys
import tomllib
from pathlib import Path

from setuptools import setup


def takes_ganak() -> bool:
    if os.environ.get("HOMCHECK_WITHOUT_GANAK"):
        return False
    library, version = platform.libc_ver()
    return sys.platform != "linux" or (library == "glibc" and [*map(int, version.split(".")[:2])] >= [2, 34])


groups = tomllib.loads(Path("pyproject.toml").read_text("utf-8"))["dependency-groups"]
setup(install_requires=groups["required"] + (groups["ganak"] if takes_ganak() else []))
