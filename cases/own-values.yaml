# Values that our copies of the OEIS entries contradict. See docs/published-counts.md.
# The terms tagged oeis are © the OEIS Foundation, CC BY-SA 4.0.
version: 1
cases:
  - name: left-neutral-implications-recounted
    for: {n: 8..10}
    poset: dual(C(n+1)) x C(n+1)
    target: n + 1
    where:
      - xi(1,1) = xi(n+1,n+1) = n + 1
      - xi(n+1,1) = 1
      - xi(n+1,j) = j
    expect: [8012241391386375, 185424118272838282500, 14295064937044817973852000]
    source: the families lattice and split agree; OEIS A367192 has other terms
    tags: [slow]
    engines: [lattice, split]

  - name: bounded-implications-recounted
    for: {n: 8..9}
    poset: dual(C(n+1)) x C(n+1)
    target: n + 1
    where:
      - xi(1,1) = xi(n+1,n+1) = n + 1
      - xi(n+1,1) = 1
      - xi(i,j) >= j
    expect: [127147160484337500, 4204352991963456820800]
    source: the families lattice and split agree; OEIS A367540 has other terms
    tags: [slow]
    engines: [lattice, split]

  # A cover of down-sets is a map to C3 that takes the value 2 just once.
  - name: A118077
    for: {n: 0..5}
    poset: B(n)
    where: count(xi(x) = 2 for x in points) = 1
    expect: [1, 2, 6, 32, 454, 35512]
    source: OEIS A118077, Oliver Wienand
    tags: [oeis, slow]
    engines: [lattice, split]

  # The down-sets of B(n) in which one given point of rank k is maximal. There are binomial(n, k) such points.
  - name: A118077-recounted
    for: {n: 6..7, k: 0..n}
    poset: B(n)
    target: 2
    where: xi(x) = 1 + (rank(x) > k) for x in points if all(x[i] = 2 for i in 1..k)
    expect:
      - [1, 7580, 580655, 2453690, 580655, 7580, 1]
      - [1, 7828353, 19032919895, 510955171111, 510955171111, 19032919895, 7828353, 1]
    source: the families lattice and split agree; for n = 7 the sum is not the term of OEIS A118077
    tags: [slow]
    engines: [lattice, split]
