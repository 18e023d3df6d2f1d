"""Orders of the points that leave the transfer few states. Every order gives the same count.

`search` turns to dearer means as a count grows longer: the `simple` orders, `annealing`, then `polishing`.
"""
