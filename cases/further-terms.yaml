# Terms that are not in our copies of the OEIS entries, each after the earlier terms that show our reading of
# the entry to be right. See docs/published-counts.md. The terms tagged oeis are © the OEIS Foundation,
# CC BY-SA 4.0.
version: 1
cases:
  - name: A003183
    for: {n: 0..6}
    poset: B(n)
    target: 2
    up_to: [coordinates, duality]
    expect: [1, 2, 3, 6, 17, 112, 8282]
    source: OEIS A003183, N. J. A. Sloane
    tags: [oeis, slow]
    engines: [lattice, split]

  - name: A003183-further
    for: {n: 7}
    poset: B(n)
    target: 2
    up_to: [coordinates, duality]
    expect: [245024910]
    source: the families lattice and split agree
    tags: [slow]
    engines: [lattice, split]

  # The classes of A003183 whose maps depend on every coordinate.
  - name: A120587
    for: {n: 1..5}
    poset: B(n)
    target: 2
    where: &essential any(xi(x) < xi(y) for x, y in points if y covers x and x[k] < y[k]) for k in 1..n
    up_to: [coordinates, duality]
    expect: [1, 1, 3, 11, 95]
    source: OEIS A120587, Alan Veliz-Cuba
    tags: [oeis, slow]
    engines: [split, cp]

  - name: A120587-further
    for: {n: 6}
    poset: B(n)
    target: 2
    where: *essential
    up_to: [coordinates, duality]
    expect: [8170]
    source: the families split and sat (Ganak) agree
    tags: [slow]
    engines: [split, ganak]
    timeout: 300

  - name: A236691
    for: {n: 0..7}
    poset: H(C4, C(n))
    target: 2
    expect: [1, 2, 6, 32, 352, 9304, 683464, 161960220]
    source: OEIS A236691, Graham H. Hawkes
    tags: [oeis, slow]
    engines: [lattice, split]

  - name: A236691-further
    for: {n: 8..9}
    poset: H(C4, C(n))
    target: 2
    expect: [143145033004, 547071139682980]
    source: the families lattice and split agree
    tags: [slow]
    engines: [lattice, split]
    timeout: 300

  - name: A367446
    for: {n: 1..5}
    poset: dual(C(n+1)) x C(n+1)
    target: n + 1
    where: &implications
      - xi(1,1) = xi(n+1,n+1) = top
      - xi(n+1,y) <= y
      - xi(x,y) < top if x > y
    expect: [1, 9, 519, 150120, 202728377]
    source: OEIS A367446, Marc Munar
    tags: [oeis, slow]
    engines: [lattice, split]

  - name: A367446-further
    for: {n: 6..9}
    poset: dual(C(n+1)) x C(n+1)
    target: n + 1
    where: *implications
    expect: [1257013456566, 35969868851389380, 4807418400866194966089, 3035015164246102500868057839]
    source: the families lattice and split agree
    tags: [slow]
    engines: [lattice, split]

  # The earlier terms are in aggregation.yaml.
  - name: A367432-further
    for: {n: 10..11}
    poset: C(n+1)^2
    target: n + 1
    where:
      - xi(bottom) = bottom, xi(top) = top
      - commutative
      - xi(i+1,j) - xi(i,j) <= 1
    expect: [38938750242306, 10296731164243608]
    source: the families lattice and split agree
    tags: [slow]
    engines: [lattice, split]

  # The earlier terms are in named-lattices.yaml.
  - name: non-crossing-6
    poset: NonCrossing(6)
    target: 2
    expect: 206103695057137712
    source: the families lattice and split agree; the next term of OEIS A358391
    tags: [slow]
    engines: [lattice, split]
    timeout: 300
