"""When `polynomial` may fall back on some values. The mathematics is tested under tests/questions."""

import pytest

ONE_REACHES_IT = "poset: B4, engines: [lattice, cp]"


@pytest.mark.parametrize(
    ("keys", "project"),
    [
        ("poset: V, engines: [lattice, split], quorum: 3", ""),
        (f"{ONE_REACHES_IT}, quorum: 2", ""),
        (ONE_REACHES_IT, "quorum = 2"),
        ("poset: V, engines: [lattice]", ""),
    ],
)
def test_the_fallback_keeps_to_the_stated_quorum_and_engines(keys, project, homcheck, write):
    write("pyproject.toml", f"[tool.homcheck]\n{project}")
    assert homcheck("polynomial", write("c.yaml", f"cases: [{{name: a, {keys}}}]"))[:2] == (3, "")
