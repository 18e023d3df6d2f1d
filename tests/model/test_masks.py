from homcheck.model.masks import bits, interval, mask_of


def test_masks_hold_their_members():
    assert list(bits(mask_of([70, 0, 3, 3]))) == [0, 3, 70]
    assert [interval(2, 4), interval(2, 2), interval(2, 1), interval(5, 1)] == [0b11100, 0b100, 0, 0]
