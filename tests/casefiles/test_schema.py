import json
from pathlib import Path

import jsonschema
import pytest
import yaml

from homcheck.casefiles import entry, loader, poset_mappings
from homcheck.casefiles.discovery import bundled_folder


@pytest.fixture
def schema(homcheck):
    return json.loads(homcheck("schema").out)


def test_the_keys_are_the_loaders(schema):
    jsonschema.Draft7Validator.check_schema(schema)
    _, explicit, from_file = schema["definitions"]["poset"]["anyOf"]
    parts = schema, schema["properties"]["cases"]["items"], explicit, from_file
    keys = loader.TOP_KEYS, entry.CASE_KEYS, poset_mappings.EXPLICIT_KEYS, poset_mappings.FILE_KEYS
    assert [set(part["properties"]) for part in parts] == list(map(set, keys))


def test_the_bundled_cases_fit(schema):
    files = list(Path(bundled_folder()).glob("*.yaml"))
    validator = jsonschema.Draft7Validator(schema)
    assert files
    assert [file.name for file in files if not validator.is_valid(yaml.safe_load(file.read_bytes()))] == []


@pytest.mark.parametrize(
    "case", ["{name: a}", "{name: a, poset: C1, wehre: strict}", "{name: a, poset: {relations: []}}"]
)
def test_both_refuse(case, schema, write, homcheck):
    assert not jsonschema.Draft7Validator(schema).is_valid(yaml.safe_load(f"cases: [{case}]"))
    assert homcheck("validate", write("c.yaml", f"cases: [{case}]")).code == 2


def test_the_bounds_and_defaults_are_the_manuals(schema):
    cases, explicit = schema["properties"]["cases"], schema["definitions"]["poset"]["anyOf"][1]
    keys, pair = cases["items"]["properties"], explicit["properties"]["relations"]["items"]["anyOf"][1]
    assert [keys[key]["default"] for key in ("target", "quorum", "timeout")] == [3, 2, 60]
    assert (cases["minItems"], keys["quorum"]["minimum"], pair["minItems"], pair["maxItems"]) == (1, 1, 2, 2)


def test_a_blank_expect_fits(schema):
    cases = yaml.safe_load("cases:\n  - name: a\n    poset: C1\n    expect:\n")
    assert jsonschema.Draft7Validator(schema).is_valid(cases)
