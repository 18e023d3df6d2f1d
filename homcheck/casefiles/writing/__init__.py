"""From a problem back to text, for `show`, the reports and the cases that `fuzz` and `explain` save.

`cases` writes whole cases. It takes the wording of constraints from `tables` and `terms`.
"""
