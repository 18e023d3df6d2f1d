# Linear extensions.
# Expected values are terms of the On-Line Encyclopedia of Integer Sequences (oeis.org), © the OEIS
# Foundation, CC BY-SA 4.0. Reading each sequence as a count of maps is our own work.
version: 1
cases:
  - name: extensions-of-B
    for: {n: 0..3}
    poset: B(n)
    ask: linear-extensions
    expect: [1, 1, 2, 48]
    source: OEIS A046873, David A. Madore
    tags: [oeis]

  - name: extensions-of-B-more
    for: {n: 4}
    poset: B(n)
    ask: linear-extensions
    expect: [1680384]
    source: OEIS A046873, David A. Madore
    tags: [oeis]
    engines: [lattice, split]

  - name: extensions-of-B-large
    for: {n: 5}
    poset: B(n)
    ask: linear-extensions
    expect: [14807804035657359360]
    source: OEIS A046873, David A. Madore; Oliver Wienand for n = 5
    tags: [oeis, slow]
    engines: [lattice, split]

  - name: extensions-of-squares
    for: {n: 0..3}
    poset: C(n)^2
    ask: linear-extensions
    expect: [1, 1, 2, 42]
    source: OEIS A039622, Floor van Lamoen
    tags: [oeis]

  - name: extensions-of-squares-more
    for: {n: 4..6}
    poset: C(n)^2
    ask: linear-extensions
    expect: [24024, 701149020, 1671643033734960]
    source: OEIS A039622, Floor van Lamoen
    tags: [oeis]
    engines: [lattice, split]

  - name: extensions-of-squares-large
    for: {n: 7..10}
    poset: C(n)^2
    ask: linear-extensions
    expect: [475073684264389879228560, 22081374992701950398847674830857600,
             220381378415074546123953914908618547085974856000,
             599868742615440724911356453304513631101279740967209774643120000]
    source: OEIS A039622, Floor van Lamoen
    tags: [oeis, slow]
    engines: [lattice, split]

  - name: extensions-of-towers
    for: {n: 0..2}
    poset: C2 x C2 x C(n)
    ask: linear-extensions
    expect: [1, 2, 48]
    source: OEIS A114714, Mitch Harris
    tags: [oeis]

  - name: extensions-of-towers-more
    for: {n: 3..10}
    poset: C2 x C2 x C(n)
    ask: linear-extensions
    expect: [2452, 183958, 17454844, 1941406508, 242201554680, 32959299267334, 4801233680739724,
             738810565910888784]
    source: OEIS A114714, Mitch Harris
    tags: [oeis]
    engines: [lattice, split]

  - name: extensions-of-towers-large
    for: {n: 11..15}
    poset: C2 x C2 x C(n)
    ask: linear-extensions
    expect: [118929992674840615128, 19880920716640427983476, 3431624482227380273056728,
             608880419873586515669564728, 110654016191338341346670548240]
    source: OEIS A114714, Mitch Harris
    tags: [oeis, slow]
    engines: [lattice, split]

  - name: extensions-of-B-last
    for: {n: 6}
    poset: B(n)
    ask: linear-extensions
    expect: [141377911697227887117195970316200795630205476957716480]
    source: OEIS A046873, David A. Madore; Oliver Wienand for n = 6
    tags: [oeis, slow]
    engines: [lattice, split]
    timeout: 300

  - name: extensions-of-slabs-more
    for: {n: 1..5, k: 1..n}
    poset: C2 x C(k) x C(n + 1 - k)
    ask: linear-extensions
    expect: [1, 2, 2, 5, 48, 5, 14, 2452, 2452, 14, 42, 183958, 4877756, 183958, 42]
    source: OEIS A114715, Mitch Harris
    tags: [oeis]
    engines: [lattice, split]

  - name: extensions-of-slabs-large
    for: {n: 6..7, k: 1..n}
    poset: C2 x C(k) x C(n + 1 - k)
    ask: linear-extensions
    expect: [132, 17454844, 20071150430, 20071150430, 17454844, 132, 429, 1941406508, 129586764260850,
             6708527580006468, 129586764260850, 1941406508, 429]
    source: OEIS A114715, Mitch Harris
    tags: [oeis, slow]
    engines: [lattice, split]

  - name: extensions-of-divisors
    for: {n: 1..20}
    poset: Divisors(n)
    ask: linear-extensions
    expect: [1, 1, 1, 1, 1, 2, 1, 1, 1, 2, 1, 5, 1, 2, 2, 1, 1, 5, 1, 5]
    source: OEIS A114717, Mitch Harris and Antti Karttunen
    tags: [oeis]

  - name: extensions-of-staircases
    for: {n: 0..3}
    poset: H(C2, C(n))
    ask: linear-extensions
    expect: [1, 1, 1, 2]
    source: OEIS A003121, Colin Mallows
    tags: [oeis]

  - name: extensions-of-staircases-more
    for: {n: 4..8}
    poset: H(C2, C(n))
    ask: linear-extensions
    expect: [12, 286, 33592, 23178480, 108995910720]
    source: OEIS A003121, Colin Mallows
    tags: [oeis]
    engines: [lattice, split]

  - name: extensions-of-staircases-large
    for: {n: 9..14}
    poset: H(C2, C(n))
    ask: linear-extensions
    expect: [3973186258569120, 1257987096462161167200, 3830793890438041335187545600,
             123051391839834932169117010215648000, 45367448380314462649742951646437285434233600,
             207515126854334868747300581954534054343817468395494400]
    source: OEIS A003121, Colin Mallows
    tags: [oeis, slow]
    engines: [lattice, split]

  - name: extensions-of-fences
    for: {n: 0..6}
    poset: Fence(n)
    ask: linear-extensions
    expect: [1, 1, 1, 2, 5, 16, 61]
    source: OEIS A000111, N. J. A. Sloane
    tags: [oeis]

  - name: extensions-of-fences-more
    for: {n: 7..12}
    poset: Fence(n)
    ask: linear-extensions
    expect: [272, 1385, 7936, 50521, 353792, 2702765]
    source: OEIS A000111, N. J. A. Sloane
    tags: [oeis]
    engines: [lattice, split]

  - name: extensions-of-fences-large
    for: {n: 13..19}
    poset: Fence(n)
    ask: linear-extensions
    expect: [22368256, 199360981, 1903757312, 19391512145, 209865342976, 2404879675441, 29088885112832]
    source: OEIS A000111, N. J. A. Sloane
    tags: [oeis, slow]
    engines: [lattice, split]

  # The linear extensions of all down-sets of n points. Each other point has the value n + 1.
  - name: growing-plane-partitions
    for: {n: 1..2}
    poset: C(n)^3
    target: n + 1
    where: count(xi(x) = v for x in points) = 1 for v in 1..n
    expect: [1, 3]
    source: OEIS A207542, Matthew C. Russell
    tags: [oeis]

  - name: growing-plane-partitions-large
    for: {n: 3..5}
    poset: C(n)^3
    target: n + 1
    where: count(xi(x) = v for x in points) = 1 for v in 1..n
    expect: [9, 33, 135]
    source: OEIS A207542, Matthew C. Russell
    tags: [oeis, slow]
    engines: [split, cp]
