"""The recipe for Sage in the manual, run in real Sage."""

from pathlib import Path

ROOT = Path(__file__).parents[2]
