"""Outcomes as HTML: `page` is the report of a run, `notebook` fills a cell, and `fragments` serves both."""
