# Maps into posets that are no chains.
# Expected values are terms of the On-Line Encyclopedia of Integer Sequences (oeis.org), © the OEIS
# Foundation, CC BY-SA 4.0. Reading each sequence as a count of maps is our own work.
version: 1
cases:
  - name: boolean-endomorphisms
    for: {n: 0..2}
    poset: B(n)
    target: B(n)
    expect: [1, 3, 36]
    source: OEIS A088322, W. Edwin Clark and Robert Israel
    tags: [oeis]

  - name: boolean-endomorphisms-large
    for: {n: 3..7}
    poset: B(n)
    target: B(n)
    expect: [8000, 796594176, 25039893834551321901, 230156231509903526722108570920314496786496,
             478651764962008689839230538296564128023598629748415103570025502338085999191479922367872]
    source: OEIS A088322, W. Edwin Clark and Robert Israel
    tags: [oeis, slow]
    engines: [lattice, split]

  - name: into-vee
    for: {n: 0..2}
    poset: V^n
    target: V
    expect: [3, 11, 197]
    source: OEIS A007156, N. J. A. Sloane, after J. Berman
    tags: [oeis]

  - name: into-vee-large
    for: {n: 3..4}
    poset: V^n
    target: V
    expect: [129615, 430904428717]
    source: OEIS A007156, N. J. A. Sloane, after J. Berman
    tags: [oeis, slow]
    engines: [split, ganak]

  - name: weak-order-intervals
    for: {n: 1..4}
    poset: C2
    target: Weak(n)
    expect: [1, 3, 17, 151]
    source: OEIS A007767, Steve Linton
    tags: [oeis]

  - name: weak-order-intervals-large
    for: {n: 5..6}
    poset: C2
    target: Weak(n)
    expect: [1899, 31711]
    source: OEIS A007767, Steve Linton
    tags: [oeis, slow]
    engines: [split, cp]

  # A chain of any length rises strictly and then stays at an added top.
  - name: chains-of-dyck-paths
    for: {n: 2..4}
    poset: C(n*(n-1)/2 + 1)
    target: Dyck(n) ++ C1
    where:
      - xi(i) < xi(i+1) or xi(i) = top if i+1 in points
    expect: [4, 24, 816]
    source: OEIS A143672, Jennifer Woodcock and Alois P. Heinz
    tags: [oeis]

  - name: chains-of-dyck-paths-large
    for: {n: 5}
    poset: C(n*(n-1)/2 + 1)
    target: Dyck(n) ++ C1
    where:
      - xi(i) < xi(i+1) or xi(i) = top if i+1 in points
    expect: [239968]
    source: OEIS A143672, Jennifer Woodcock and Alois P. Heinz
    tags: [oeis, slow]
    engines: [split, cp]

  # A maximal chain of any length climbs by covers and then stays at the top.
  - name: maximal-tamari-chains
    for: {n: 2..5}
    poset: C(n*(n-1)/2 + 1)
    target: Tamari(n)
    where:
      - xi(1) = bottom
      - xi(top) = top
      - xi(i+1) covers xi(i) or xi(i) = top if i+1 in points
    expect: [1, 2, 9, 98]
    source: OEIS A027686, Don Knuth and Alois P. Heinz
    tags: [oeis]

  - name: maximal-tamari-chains-large
    for: {n: 6}
    poset: C(n*(n-1)/2 + 1)
    target: Tamari(n)
    where:
      - xi(1) = bottom
      - xi(top) = top
      - xi(i+1) covers xi(i) or xi(i) = top if i+1 in points
    expect: [2981]
    source: OEIS A027686, Don Knuth and Alois P. Heinz
    tags: [oeis, slow]
    engines: [split, cp]
