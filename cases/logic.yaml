# Constraints with logic: ordered monoids, matroids, closure operators and implications.
# Expected values are terms of the On-Line Encyclopedia of Integer Sequences (oeis.org), © the OEIS
# Foundation, CC BY-SA 4.0. Reading each sequence as a count of maps is our own work.
version: 1
cases:
  - name: t-norms
    for: {n: 1..5}
    poset: C(n)^2
    target: n
    where:
      - associative
      - commutative
      - xi(i,top) = i
    expect: [1, 1, 2, 6, 22]
    source: OEIS A030453, Bernard De Baets
    tags: [oeis]

  - name: t-norms-large
    for: {n: 6..11}
    poset: C(n)^2
    target: n
    where:
      - associative
      - commutative
      - xi(i,top) = i
    expect: [94, 451, 2386, 13775, 86417, 590489]
    source: OEIS A030453, Bernard De Baets
    tags: [oeis, slow]
    engines: [split, cp]

  # Totally ordered monoids whose neutral element is the top.
  - name: negative-monoids
    for: {n: 1..5}
    poset: C(n)^2
    target: n
    where:
      - associative
      - xi(i,top) = i = xi(top,i)
    expect: [1, 1, 2, 8, 44]
    source: OEIS A253950, Milan Petrík
    tags: [oeis]

  - name: negative-monoids-large
    for: {n: 6..9}
    poset: C(n)^2
    target: n
    where:
      - associative
      - xi(i,top) = i = xi(top,i)
    expect: [308, 2641, 27120, 332507]
    source: OEIS A253950, Milan Petrík
    tags: [oeis, slow]
    engines: [split, cp]

  - name: archimedean-monoids
    for: {n: 1..5}
    poset: C(n)^2
    target: n
    where:
      - associative
      - xi(i,top) = i = xi(top,i)
      - xi(i,j) < i if i > 1 and j < n
      - xi(i,j) < j if j > 1 and i < n
    expect: [1, 1, 1, 2, 8]
    source: OEIS A253949, Milan Petrík
    tags: [oeis]

  - name: archimedean-monoids-large
    for: {n: 6..9}
    poset: C(n)^2
    target: n
    where:
      - associative
      - xi(i,top) = i = xi(top,i)
      - xi(i,j) < i if i > 1 and j < n
      - xi(i,j) < j if j > 1 and i < n
    expect: [44, 333, 3543, 54954]
    source: OEIS A253949, Milan Petrík
    tags: [oeis, slow]
    engines: [split, cp]

  - name: ordered-monoids
    for: {n: 1..4}
    poset: C(n)^2
    target: n
    where:
      - associative
      - any(all(xi(e,i) = i = xi(i,e) for i in 1..n) for e in 1..n)
    expect: [1, 2, 8, 34]
    source: OEIS A346413, Bianca Newell
    tags: [oeis]

  - name: ordered-monoids-large
    for: {n: 5..8}
    poset: C(n)^2
    target: n
    where:
      - associative
      - any(all(xi(e,i) = i = xi(i,e) for i in 1..n) for e in 1..n)
    expect: [184, 1218, 9742, 92882]
    source: OEIS A346413, Bianca Newell
    tags: [oeis, slow]
    engines: [split, cp]

  - name: ordered-semigroups
    for: {n: 1..3}
    poset: C(n)^2
    target: n
    where:
      - associative
    expect: [1, 6, 44]
    source: OEIS A084965, Michael Somos
    tags: [oeis]

  - name: ordered-semigroups-large
    for: {n: 4..7}
    poset: C(n)^2
    target: n
    where:
      - associative
    expect: [386, 3852, 42640, 516791]
    source: OEIS A084965, Michael Somos
    tags: [oeis, slow]
    engines: [split, cp]

  # The t-norms without associativity are as many as the alternating sign matrices.
  - name: commutative-conjunctors
    for: {n: 0..4}
    poset: C(n+1)^2
    target: n + 1
    where:
      - commutative
      - xi(i,top) = i
    expect: [1, 1, 2, 7, 42]
    source: OEIS A005130, N. J. A. Sloane; the entry links G. Conant, Magmas and Magog Triangles
    tags: [oeis]

  - name: commutative-conjunctors-large
    for: {n: 5..9}
    poset: C(n+1)^2
    target: n + 1
    where:
      - commutative
      - xi(i,top) = i
    expect: [429, 7436, 218348, 10850216, 911835460]
    source: OEIS A005130, N. J. A. Sloane; the entry links G. Conant, Magmas and Magog Triangles
    tags: [oeis, slow]
    engines: [lattice, split]

  # The rank of the subset x is xi(x) - 1.
  - name: matroids
    for: {n: 0..4}
    poset: B(n)
    target: n + 1
    where:
      - xi(x) - 1 <= rank(x) for x in points
      - xi(join(x,y)) + xi(meet(x,y)) <= xi(x) + xi(y) for x, y in points
    expect: [1, 2, 5, 16, 68]
    source: OEIS A058673, N. J. A. Sloane, after W. M. B. Dukes
    tags: [oeis]

  - name: matroids-large
    for: {n: 5..6}
    poset: B(n)
    target: n + 1
    where:
      - xi(x) - 1 <= rank(x) for x in points
      - xi(join(x,y)) + xi(meet(x,y)) <= xi(x) + xi(y) for x, y in points
    expect: [406, 3807]
    source: OEIS A058673, N. J. A. Sloane, after W. M. B. Dukes
    tags: [oeis, slow]
    engines: [split, cp]

  - name: closure-operators
    for: {n: 0..3}
    poset: B(n)
    target: B(n)
    where:
      - x <= xi(x) for x in points
      - xi(xi(x)) = xi(x) for x in points
    expect: [1, 2, 7, 61]
    source: OEIS A102896, Mitch Harris
    tags: [oeis]

  - name: closure-operators-large
    for: {n: 4..5}
    poset: B(n)
    target: B(n)
    where:
      - x <= xi(x) for x in points
      - xi(xi(x)) = xi(x) for x in points
    expect: [2480, 1385552]
    source: OEIS A102896, Mitch Harris
    tags: [oeis, slow]
    engines: [split, cp]

  - name: idempotent-maps
    for: {n: 1..5}
    poset: C(n)
    target: n
    where:
      - xi(xi(x)) = xi(x) for x in points
    expect: [1, 3, 8, 21, 55]
    source: OEIS A088305, Miklos Kristof, Ray Chandler and Edward Scheinerman
    tags: [oeis]

  - name: idempotent-maps-large
    for: {n: 6..19}
    poset: C(n)
    target: n
    where:
      - xi(xi(x)) = xi(x) for x in points
    expect: [144, 377, 987, 2584, 6765, 17711, 46368, 121393, 317811, 832040, 2178309, 5702887, 14930352,
             39088169]
    source: OEIS A088305, Miklos Kristof, Ray Chandler and Edward Scheinerman
    tags: [oeis, slow]
    engines: [split, ganak]

  # Implications with I(x,y) = I(N(y),N(x)) for some negation N. The literature's chain 0..n is 1..n+1 here.
  - name: contrapositive-implications
    for: {n: 1..3}
    poset: dual(C(n+1)) x C(n+1)
    target: n + 1
    where:
      - xi(1,1) = xi(n+1,n+1) = n + 1
      - xi(n+1,1) = 1
      - any(all(xi(x,y) = xi(N(y),N(x)) for x, y in 1..n+1)
            for N in maps(dual(C(n+1)), n + 1, N(1) = n + 1, N(n+1) = 1))
    expect: [1, 8, 99]
    source: OEIS A367445, Marc Munar
    tags: [oeis]

  - name: contrapositive-implications-large
    for: {n: 4}
    poset: dual(C(n+1)) x C(n+1)
    target: n + 1
    where:
      - xi(1,1) = xi(n+1,n+1) = n + 1
      - xi(n+1,1) = 1
      - any(all(xi(x,y) = xi(N(y),N(x)) for x, y in 1..n+1)
            for N in maps(dual(C(n+1)), n + 1, N(1) = n + 1, N(n+1) = 1))
    expect: [2828]
    source: OEIS A367445, Marc Munar
    tags: [oeis, slow]
    engines: [split, cp]

  # Implications with the law of importation for some t-norm T.
  - name: importation-implications
    for: {n: 1..2}
    poset: dual(C(n+1)) x C(n+1)
    target: n + 1
    where:
      - xi(1,1) = xi(n+1,n+1) = n + 1
      - xi(n+1,1) = 1
      - any(all(xi(T(x,y),z) = xi(x,xi(y,z)) for x, y, z in 1..n+1)
            for T in maps(C(n+1)^2, n + 1, associative, commutative, T(i,top) = i))
    expect: [1, 9]
    source: OEIS A367447, Marc Munar
    tags: [oeis]

  - name: importation-implications-large
    for: {n: 3..4}
    poset: dual(C(n+1)) x C(n+1)
    target: n + 1
    where:
      - xi(1,1) = xi(n+1,n+1) = n + 1
      - xi(n+1,1) = 1
      - any(all(xi(T(x,y),z) = xi(x,xi(y,z)) for x, y, z in 1..n+1)
            for T in maps(C(n+1)^2, n + 1, associative, commutative, T(i,top) = i))
    expect: [102, 1529]
    source: OEIS A367447, Marc Munar
    tags: [oeis, slow]
    engines: [split, cp]
