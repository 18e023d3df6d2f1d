from homcheck.debugging.all_posets import all_posets


def test_each_isomorphism_class_comes_once():
    sizes = [poset.size for poset in all_posets(7)]
    assert [sizes.count(n) for n in range(8)] == [1, 1, 2, 5, 16, 63, 318, 2045]  # OEIS A000112
