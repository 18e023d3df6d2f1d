"""The parts of `real_programs.py`: a module for each program, and `checking`, which judges their output."""
