"""Reading a poset from a text, and forms of it that a test can compare."""

from homcheck.files import TextFile
from homcheck.model.errors import collecting
from homcheck.model.labels import label_text
from homcheck.posetfiles import Reading, read_posets


def read_all(text, name="poset.txt", **reading):
    return read_posets(TextFile(name, text), Reading(**reading))


def read(text, name="poset.txt", **reading):
    """The one poset, without its warnings."""
    with collecting():
        (poset,) = read_all(text, name, **reading)
    return poset


def shape(poset):
    return set(poset.labels), {(poset.labels[a], poset.labels[b]) for a, b in poset.covers}


def summary(points, pairs):
    """The covers, and then the isolated points."""
    related = {point for pair in pairs for point in pair}
    return " ".join(sorted(f"{a}<{b}" for a, b in pairs) + sorted(str(p) for p in points if p not in related))


def summary_of(text, **reading):
    labels, covers = shape(read(text, **reading))
    return summary(list(map(label_text, labels)), [tuple(map(label_text, cover)) for cover in covers])
