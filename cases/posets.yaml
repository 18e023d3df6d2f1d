# Down-sets of root posets, Dyck paths, shapes, the orders on permutations and the lattices M(n) and N5.
# Where a sequence is named, the expected values are terms of the On-Line Encyclopedia of Integer Sequences
# (oeis.org), © the OEIS Foundation, CC BY-SA 4.0. Reading each sequence as a count of maps is our own work.
version: 1
cases:
  - name: roots-a
    for: {n: 1..6}
    poset: Roots(A, n-1)
    target: 2
    expect: [1, 2, 5, 14, 42, 132]
    source: OEIS A000108, N. J. A. Sloane
    tags: [oeis]

  - name: roots-a-more
    for: {n: 7..19}
    poset: Roots(A, n-1)
    target: 2
    expect: [429, 1430, 4862, 16796, 58786, 208012, 742900, 2674440, 9694845, 35357670, 129644790,
      477638700, 1767263190]
    source: OEIS A000108, N. J. A. Sloane
    tags: [oeis]
    engines: [lattice, recursion]

  - name: roots-b
    for: {n: 0..4}
    poset: Roots(B, n)
    target: 2
    expect: [1, 2, 6, 20, 70]
    source: OEIS A000984, N. J. A. Sloane
    tags: [oeis]

  - name: roots-b-more
    for: {n: 5..19}
    poset: Roots(B, n)
    target: 2
    expect: [252, 924, 3432, 12870, 48620, 184756, 705432, 2704156, 10400600, 40116600, 155117520,
      601080390, 2333606220, 9075135300, 35345263800]
    source: OEIS A000984, N. J. A. Sloane
    tags: [oeis]
    engines: [lattice, recursion]

  - name: roots-d
    for: {n: 1..5}
    poset: Roots(D, n)
    target: 2
    expect: [1, 4, 14, 50, 182]
    source: OEIS A051924, Barry E. Williams; type D after F. Chapoton and N. J. A. Sloane
    tags: [oeis]

  - name: roots-d-more
    for: {n: 6..20}
    poset: Roots(D, n)
    target: 2
    expect: [672, 2508, 9438, 35750, 136136, 520676, 1998724, 7696444, 29716000, 115000920, 445962870,
      1732525830, 6741529080, 26270128500, 102501265020]
    source: OEIS A051924, Barry E. Williams; type D after F. Chapoton and N. J. A. Sloane
    tags: [oeis]
    engines: [lattice, recursion]

  - name: roots-e
    for: {n: 6..8}
    poset: Roots(E, n)
    target: 2
    expect: [833, 4160, 25080]
    source: OEIS A352184, N. J. A. Sloane, after Drew Armstrong
    tags: [oeis]
    engines: [lattice, recursion]

  - name: dyck-paths
    for: {n: 0..4}
    poset: Dyck(n)
    target: 2
    expect: [2, 2, 3, 7, 42]
    source: OEIS A143673, Jennifer Woodcock
    tags: [oeis]

  - name: dyck-paths-more
    for: {n: 5}
    poset: Dyck(n)
    target: 2
    expect: [2361]
    source: OEIS A143673, Jennifer Woodcock
    tags: [oeis]
    engines: [lattice, recursion]

  - name: dyck-paths-large
    for: {n: 6}
    poset: Dyck(n)
    target: 2
    expect: [37620704]
    source: OEIS A143673, Jennifer Woodcock and Alois P. Heinz
    tags: [oeis, slow]
    engines: [lattice, split, recursion]

  - name: inside-a-staircase
    poset: Young(3,2,1)
    target: 2
    expect: 42
    source: this poset is Dyck(4) upside down; OEIS A143673, Jennifer Woodcock
    tags: [formula]

  - name: roots-c
    for: {n: 2..4}
    poset: Roots(C, n)
    target: 2
    expect: binomial(2*n, n)
    source: the root posets of types B and C are isomorphic; OEIS A000984, N. J. A. Sloane
    tags: [formula]

  - name: roots-f
    poset: Roots(F, 4)
    target: 2
    expect: 105
    source: the families lattice, split and recursion agree
    tags: [own]

  - name: roots-g
    poset: Roots(G, 2)
    target: 2
    expect: 8
    source: the families lattice, split and recursion agree
    tags: [own]

  - name: hooks
    for: {n: 1..3}
    poset: Shape(n, 1, 1)
    target: 2
    expect: 3*n + 1
    source: a down-set is empty, or takes 1 to n cells of the row and 0 to 2 more of the column
    tags: [formula]

  - name: modular
    for: {n: 1..4}
    poset: M(n)
    target: 2
    expect: 2^n + 2
    source: a down-set is empty, everything, or the bottom with any of the n points
    tags: [formula]

  - name: pentagon
    poset: N5
    target: 2
    expect: 8
    source: a down-set is empty, everything, or the bottom with one of 3 * 2 choices
    tags: [formula]

  - name: weak-order
    for: {n: 2..4}
    poset: Weak(n)
    target: 2
    expect: [3, 11, 856]
    source: the families lattice, split and recursion agree
    tags: [own]

  - name: bruhat-order
    for: {n: 2..4}
    poset: Bruhat(n)
    target: 2
    expect: [3, 9, 250]
    source: the families lattice, split and recursion agree
    tags: [own]
