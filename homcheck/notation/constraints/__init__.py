"""From the text of constraints to syntax trees. Nothing here knows what a name or a label stands for.

`lexing.py` brings a text to one spelling, `grammar.py` parses it into the nodes of `syntax.py`, and
`commas.py` says which constraints of a list a `for` closes.
"""
