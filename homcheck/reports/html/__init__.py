"""Outcomes as HTML.

`page` is the report of a run and `notebook` fills a cell; `cards` and `fragments` serve both.
"""
