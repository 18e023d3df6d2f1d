# Maps up to symmetry.
# The values tagged oeis are terms of the On-Line Encyclopedia of Integer Sequences (oeis.org), © the OEIS
# Foundation, CC BY-SA 4.0. Reading each sequence as a count of maps is our own work.
version: 1
cases:
  - name: inequivalent-monotone
    for: {n: 0..4}
    poset: B(n)
    target: 2
    up_to: coordinates
    expect: [2, 3, 5, 10, 30]
    source: OEIS A003182, N. J. A. Sloane; Timothy Yusun for n = 7
    tags: [oeis]

  - name: inequivalent-monotone-more
    for: {n: 5}
    poset: B(n)
    target: 2
    up_to: coordinates
    expect: [210]
    source: OEIS A003182, N. J. A. Sloane; Timothy Yusun for n = 7
    tags: [oeis]
    engines: [lattice, split]

  - name: inequivalent-monotone-large
    for: {n: 6..7}
    poset: B(n)
    target: 2
    up_to: coordinates
    expect: [16353, 490013148]
    source: OEIS A003182, N. J. A. Sloane; Timothy Yusun for n = 7
    tags: [oeis, slow]
    engines: [lattice, split]

  - name: inequivalent-self-dual
    for: {n: 1..4}
    poset: B(n)
    target: 2
    where: xi(x) + xi(y) = 3 for x, y in points if all(x[k] != y[k] for k in 1..n)
    up_to: coordinates
    expect: [1, 1, 2, 3]
    source: OEIS A008840, Daniel E. Loeb
    tags: [oeis]

  - name: inequivalent-self-dual-more
    for: {n: 5..6}
    poset: B(n)
    target: 2
    where: xi(x) + xi(y) = 3 for x, y in points if all(x[k] != y[k] for k in 1..n)
    up_to: coordinates
    expect: [7, 30]
    source: OEIS A008840, Daniel E. Loeb
    tags: [oeis]
    engines: [lattice, split]

  - name: inequivalent-self-dual-large
    for: {n: 7}
    poset: B(n)
    target: 2
    where: xi(x) + xi(y) = 3 for x, y in points if all(x[k] != y[k] for k in 1..n)
    up_to: coordinates
    expect: [716]
    source: OEIS A008840, Daniel E. Loeb
    tags: [oeis, slow]
    engines: [lattice, split]

  - name: monotone-up-to-duality
    for: {n: 0..4}
    poset: B(n)
    target: 2
    up_to: duality
    expect: [1, 2, 4, 12, 90]
    source: OEIS A120618, Alan Veliz-Cuba; Vladeta Jovovic from n = 6
    tags: [oeis]

  - name: monotone-up-to-duality-more
    for: {n: 5}
    poset: B(n)
    target: 2
    up_to: duality
    expect: [3831]
    source: OEIS A120618, Alan Veliz-Cuba; Vladeta Jovovic from n = 6
    tags: [oeis]
    engines: [lattice, split]

  - name: monotone-up-to-duality-large
    for: {n: 6..7}
    poset: B(n)
    target: 2
    up_to: duality
    expect: [3915500, 1207341731781]
    source: OEIS A120618, Alan Veliz-Cuba; Vladeta Jovovic from n = 6
    tags: [oeis, slow]
    engines: [lattice, split]

  - name: plane-partitions-up-to-axes
    for: {n: 1..3}
    poset: C(n)^3
    target: 2
    where: count(xi(x) = 1 for x in points) = n
    up_to: coordinates
    expect: [1, 1, 2]
    source: OEIS A000786, N. J. A. Sloane
    tags: [oeis]

  - name: plane-partitions-up-to-axes-large
    for: {n: 4..6}
    poset: C(n)^3
    target: 2
    where: count(xi(x) = 1 for x in points) = n
    up_to: coordinates
    expect: [4, 6, 11]
    source: OEIS A000786, N. J. A. Sloane
    tags: [oeis, slow]
    engines: [split, cp]

  # The functions of six arguments that one permutation leaves unchanged. A name lists its cycles.
  - name: fixed-by-12
    poset: B6
    target: 2
    where: xi(a,b,c,d,e,g) = xi(b,a,c,d,e,g)
    expect: 160948
    source: Bartlomiej Pawelski, the tables published with his programs
    engines: [lattice, split]

  - name: fixed-by-123
    poset: B6
    target: 2
    where: xi(a,b,c,d,e,g) = xi(b,c,a,d,e,g)
    expect: 3490
    source: Bartlomiej Pawelski, the tables published with his programs
    engines: [lattice, split]

  - name: fixed-by-1234
    poset: B6
    target: 2
    where: xi(a,b,c,d,e,g) = xi(b,c,d,a,e,g)
    expect: 494
    source: Bartlomiej Pawelski, the tables published with his programs
    engines: [lattice, split]

  - name: fixed-by-12345
    poset: B6
    target: 2
    where: xi(a,b,c,d,e,g) = xi(b,c,d,e,a,g)
    expect: 64
    source: Bartlomiej Pawelski, the tables published with his programs
    engines: [lattice, split]

  - name: fixed-by-123456
    poset: B6
    target: 2
    where: xi(a,b,c,d,e,g) = xi(b,c,d,e,g,a)
    expect: 44
    source: Bartlomiej Pawelski, the tables published with his programs
    engines: [lattice, split]

  - name: fixed-by-12-34
    poset: B6
    target: 2
    where: xi(a,b,c,d,e,g) = xi(b,a,d,c,e,g)
    expect: 24302
    source: Bartlomiej Pawelski, the tables published with his programs
    engines: [lattice, split]

  - name: fixed-by-12-345
    poset: B6
    target: 2
    where: xi(a,b,c,d,e,g) = xi(b,a,d,e,c,g)
    expect: 490
    source: Bartlomiej Pawelski, the tables published with his programs
    engines: [lattice, split]

  - name: fixed-by-12-3456
    poset: B6
    target: 2
    where: xi(a,b,c,d,e,g) = xi(b,a,d,e,g,c)
    expect: 324
    source: Bartlomiej Pawelski, the tables published with his programs
    engines: [lattice, split]

  - name: fixed-by-123-456
    poset: B6
    target: 2
    where: xi(a,b,c,d,e,g) = xi(b,c,a,e,g,d)
    expect: 562
    source: Bartlomiej Pawelski, the tables published with his programs
    engines: [lattice, split]

  - name: fixed-by-12-34-56
    poset: B6
    target: 2
    where: xi(a,b,c,d,e,g) = xi(b,a,d,c,g,e)
    expect: 8600
    source: Bartlomiej Pawelski, the tables published with his programs
    engines: [lattice, split]
