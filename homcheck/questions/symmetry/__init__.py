"""Groups that act on maps: finding them, checking that they apply, and their conjugacy classes."""
