# The questions of benchmarks/reach.py. A timeout is the time that the whole command should keep to.
# Expected values are terms of the On-Line Encyclopedia of Integer Sequences (oeis.org), © the OEIS
# Foundation, CC BY-SA 4.0.
version: 1
cases:
  - name: B7-up-to-coordinates
    poset: B7
    target: 2
    up_to: coordinates
    expect: 490013148
    source: OEIS A003182, Timothy Yusun
    timeout: 30

  - {name: B7-by-rank, poset: B7, target: 2, by: rank, timeout: 60}

  - {name: C6^3-up-to-coordinates, poset: C6^3, target: 2, up_to: coordinates, timeout: 30}

  - name: extensions-of-B5
    poset: B5
    ask: linear-extensions
    expect: 14807804035657359360
    source: OEIS A046873, Oliver Wienand
    timeout: 5

  - name: extensions-of-B6
    poset: B6
    ask: linear-extensions
    expect: 141377911697227887117195970316200795630205476957716480
    source: OEIS A046873, Oliver Wienand
    timeout: 120
