"""A JSON Schema of case files, for completion in editors. `homcheck validate` checks far more."""

from typing import Any

from homcheck.adapters.registry import BUILT_IN
from homcheck.casefiles.loader import VERSION
from homcheck.notation.constraints.syntax import KEYWORDS
from homcheck.posetfiles import DIRECTIONS, FORMATS
from homcheck.questions.group_words import WORDS
from homcheck.questions.posing import ASKS

_Schema = dict[str, Any]
# An editor's YAML reader turns `no`, `010` and `null` into other types; to homcheck they are all text.
_TEXT = {"type": ["string", "number", "boolean", "null"]}
_NUMBER = {"type": ["integer", "string"]}


def _about(description: str, schema: _Schema) -> _Schema:
    return {"description": description, **schema}


def _array(items: _Schema) -> _Schema:
    return {"type": "array", "items": items}


def _one_or_list(item: _Schema) -> _Schema:
    return {"anyOf": [item, _array(item)]}


def _mapping(required: list[str], properties: dict[str, _Schema]) -> _Schema:
    return {"type": "object", "required": required, "properties": properties, "additionalProperties": False}


def schema() -> _Schema:
    pair = {**_array(_TEXT), "minItems": 2, "maxItems": 2}
    direction = _about("Whether the first point of a pair is the lower one: up.", {"enum": list(DIRECTIONS)})
    explicit = {
        "direction": direction,
        "elements": _about("Every point, the isolated ones too.", _array(_TEXT)),
        "relations": _about(
            "[lower, upper] pairs, or chains such as a < b < c.", _array({"anyOf": [_TEXT, pair]})
        ),
    }
    from_file = {
        "direction": direction,
        "file": _about("A poset file, relative to the case file.", {"type": "string"}),
        "format": _about("Needed only where the file could be read in two ways.", {"enum": list(FORMATS)}),
        "header": _about("Whether the first row holds column names.", {"type": ["boolean", "string"]}),
        "elements": _about("Points to add, for a format that cannot hold isolated ones.", _array(_TEXT)),
    }
    expression = _about("An expression such as C3 x C3 x C(k).", {"type": "string"})
    poset = {"$ref": "#/definitions/poset"}
    constraint = {"type": ["string", "integer"], "examples": ["xi(i,i,i) = i", *KEYWORDS]}
    answer = {"anyOf": [_NUMBER, {"type": "object", "additionalProperties": _NUMBER}]}
    engine = {"type": "string", "examples": [engine.name for engine in BUILT_IN]}
    case = {
        "name": _about("Unique within the file.", _TEXT),
        "poset": poset,
        "direction": direction,
        "target": _about("m for the chain 1..m, or any poset.", {"anyOf": [_NUMBER, poset], "default": 3}),
        "ask": _about("The question.", {"enum": list(ASKS), "default": "count"}),
        "up_to": _about(
            "Count the orbits of the group that these generate.", _one_or_list({"enum": list(WORDS)})
        ),
        "by": _about(
            "A statistic: rank, or a term such as xi(top).", {"type": "string", "examples": ["rank"]}
        ),
        "upper": _about("The points that generate the up-set of the coefficients.", _one_or_list(_TEXT)),
        "where": _about("Constraints, which must all hold.", _one_or_list(constraint)),
        "expect": _about(
            "A number, a formula or a table; with `for`, also a list. `run --update` fills in a blank.",
            {"anyOf": [{"type": "null"}, _one_or_list(_one_or_list(answer))]},
        ),
        "for": _about(
            "Parameters, each with a range such as 1..5 or a list.",
            {"type": "object", "additionalProperties": _one_or_list(_TEXT)},
        ),
        "source": _about("Where the expected value comes from.", _TEXT),
        "tags": _about("For --tag.", _one_or_list(_TEXT)),
        "engines": _about("The engines for this case.", _one_or_list(engine)),
        "quorum": _about("How many families must count.", {"type": "integer", "minimum": 1, "default": 2}),
        "timeout": _about("Seconds for each engine.", {"type": ["number", "string"], "default": 60}),
    }
    top = {
        "cases": {**_array(_mapping(["name", "poset"], case)), "minItems": 1},
        "posets": _about("Names for use in expressions.", {"type": "object", "additionalProperties": poset}),
        "version": {"const": VERSION},
    }
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "homcheck case file",
        **_mapping(["cases"], top),
        "definitions": {
            "poset": {"anyOf": [expression, _mapping(["elements"], explicit), _mapping(["file"], from_file)]}
        },
    }
