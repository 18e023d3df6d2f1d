"""The search over values, which counts any problem. Start at `counting`.

`network` turns the formulas into small constraints, and `layout` puts those into flat arrays. The search
itself is `propagation` and `tree`. It runs in plain Python with the counts and the memo of `store`, or
compiled with those of `kernel`, on the threads of `runs`.
"""
