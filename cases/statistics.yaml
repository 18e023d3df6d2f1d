# Maps by a statistic, and with a given sum.
# Expected values are terms of the On-Line Encyclopedia of Integer Sequences (oeis.org), © the OEIS
# Foundation, CC BY-SA 4.0. Reading each sequence as a count of maps is our own work.
version: 1
cases:
  # The entry leaves out the empty and the full down-set.
  - name: down-sets-by-size
    for: {n: 1..3}
    poset: B(n)
    target: 2
    by: rank
    expect: [{0: 1, 1: 1, 2: 1}, {0: 1, 1: 1, 2: 2, 3: 1, 4: 1}, {0: 1, 1: 1, 2: 3, 3: 3, 4: 4, 5: 3, 6: 3,
             7: 1, 8: 1}]
    source: OEIS A269699, Danny Rorabaugh
    tags: [oeis]

  - name: down-sets-by-size-more
    for: {n: 4..5}
    poset: B(n)
    target: 2
    by: rank
    expect: [{0: 1, 1: 1, 2: 4, 3: 6, 4: 10, 5: 13, 6: 18, 7: 19, 8: 24, 9: 19, 10: 18, 11: 13, 12: 10,
             13: 6, 14: 4, 15: 1, 16: 1}, {0: 1, 1: 1, 2: 5, 3: 10, 4: 20, 5: 35, 6: 61, 7: 95, 8: 155,
             9: 215, 10: 310, 11: 387, 12: 470, 13: 530, 14: 580, 15: 605, 16: 621, 17: 605, 18: 580,
             19: 530, 20: 470, 21: 387, 22: 310, 23: 215, 24: 155, 25: 95, 26: 61, 27: 35, 28: 20, 29: 10,
             30: 5, 31: 1, 32: 1}]
    source: OEIS A269699, Danny Rorabaugh
    tags: [oeis]
    engines: [lattice, split]

  # An antichain is the set of maximal points of a down-set.
  - name: antichains-by-size
    for: {n: 1..3}
    poset: B(n)
    target: 2
    by: count(xi(x) = 1 and all(xi(y) = 2 for y in points if y covers x) for x in points)
    expect: [{0: 1, 1: 2}, {0: 1, 1: 4, 2: 1}, {0: 1, 1: 8, 2: 9, 3: 2}]
    source: OEIS A059119, Vladeta Jovovic and Goran Kilibarda
    tags: [oeis]

  - name: antichains-by-size-large
    for: {n: 4..5}
    poset: B(n)
    target: 2
    by: count(xi(x) = 1 and all(xi(y) = 2 for y in points if y covers x) for x in points)
    expect: [{0: 1, 1: 16, 2: 55, 3: 64, 4: 25, 5: 6, 6: 1}, {0: 1, 1: 32, 2: 285, 3: 1090, 4: 2020,
             5: 2146, 6: 1380, 7: 490, 8: 115, 9: 20, 10: 2}]
    source: OEIS A059119, Vladeta Jovovic and Goran Kilibarda
    tags: [oeis, slow]
    engines: [split, cp]

  - name: balanced-monotone
    for: {n: 1..4}
    poset: B(n)
    target: 2
    where: count(xi(x) = 2 for x in points) = 2^n // 2
    expect: [1, 2, 4, 24]
    source: OEIS A341633, Bruno L. O. Andreotti
    tags: [oeis]

  - name: balanced-monotone-large
    for: {n: 5..6}
    poset: B(n)
    target: 2
    where: count(xi(x) = 2 for x in points) = 2^n // 2
    expect: [621, 492288]
    source: OEIS A341633, Bruno L. O. Andreotti
    tags: [oeis, slow]
    engines: [lattice, split]

  - name: balanced-monotone-last
    for: {n: 7}
    poset: B(n)
    target: 2
    where: count(xi(x) = 2 for x in points) = 2^n // 2
    expect: [81203064840]
    source: OEIS A341633, Bruno L. O. Andreotti
    tags: [oeis, slow]
    engines: [lattice, split]
    timeout: 300

  # Every argument matters.
  - name: balanced-and-essential
    for: {n: 1..4}
    poset: B(n)
    target: 2
    where:
      - count(xi(x) = 2 for x in points) = 2^n // 2
      - any(xi(x) < xi(y) for x, y in points if y covers x and x[k] < y[k]) for k in 1..n
    expect: [1, 0, 1, 16]
    source: OEIS A371722, Aniruddha Biswas
    tags: [oeis]

  - name: balanced-and-essential-large
    for: {n: 5}
    poset: B(n)
    target: 2
    where:
      - count(xi(x) = 2 for x in points) = 2^n // 2
      - any(xi(x) < xi(y) for x, y in points if y covers x and x[k] < y[k]) for k in 1..n
    expect: [526]
    source: OEIS A371722, Aniruddha Biswas
    tags: [oeis, slow]
    engines: [split, cp]

  # Solid partitions of n in a box of side k: the sum of the first k entries of row n.
  - name: solid-partitions
    for: {k: 2, n: 1..7}
    poset: C(k)^4
    target: 2
    where: count(xi(x) = 1 for x in points) = n
    expect: [1, 4, 6, 10, 13, 18, 19]
    source: OEIS A096272, Wouter Meeussen; sums along its rows
    tags: [oeis]

  - name: solid-partitions-large
    for: {k: 3..4, n: 4..7}
    poset: C(k)^4
    target: 2
    where: count(xi(x) = 1 for x in points) = n
    expect: [22, 43, 88, 161, 26, 55, 124, 255]
    source: OEIS A096272, Wouter Meeussen; sums along its rows
    tags: [oeis, slow]
    engines: [split, cp]

  - name: plane-partitions-by-parts
    for: {n: 1..3}
    poset: dual(C(n)^2)
    target: n + 1
    where: sum(xi(x) - 1 for x in points) = n
    by: count(xi(x) > 1 for x in points)
    expect: [{1: 1}, {1: 1, 2: 2}, {1: 1, 2: 2, 3: 3}]
    source: OEIS A091298, Wouter Meeussen
    tags: [oeis]

  - name: plane-partitions-by-parts-large
    for: {n: 4..7}
    poset: dual(C(n)^2)
    target: n + 1
    where: sum(xi(x) - 1 for x in points) = n
    by: count(xi(x) > 1 for x in points)
    expect: [{1: 1, 2: 4, 3: 3, 4: 5}, {1: 1, 2: 4, 3: 7, 4: 5, 5: 7}, {1: 1, 2: 6, 3: 10, 4: 13, 5: 7,
             6: 11}, {1: 1, 2: 6, 3: 14, 4: 20, 5: 19, 6: 11, 7: 15}]
    source: OEIS A091298, Wouter Meeussen
    tags: [oeis, slow]
    engines: [split, cp]
