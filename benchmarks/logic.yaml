# Any target and logic, for benchmarks/reach.py. A timeout is the time that the whole command should keep to.
# Expected values are terms of the On-Line Encyclopedia of Integer Sequences (oeis.org), © the OEIS
# Foundation, CC BY-SA 4.0.
version: 1
cases:
  - name: t-norms-on-10
    poset: C10^2
    target: 10
    where: [associative, commutative, "xi(i,top) = i"]
    expect: 86417
    source: OEIS A030453, Bernard De Baets
    timeout: 30

  - name: t-norms-on-12
    poset: C12^2
    target: 12
    where: [associative, commutative, "xi(i,top) = i"]
    expect: 4446029
    source: OEIS A030453, Bernard De Baets
    timeout: 600

  - name: associative-on-7
    poset: C7^2
    target: 7
    where: associative
    expect: 516791
    source: OEIS A084965, Michael Somos
    timeout: 60

  - name: V^4-to-V
    poset: V^4
    target: V
    expect: 430904428717
    source: OEIS A007156, N. J. A. Sloane, after J. Berman
    timeout: 60

  - name: B6-to-B6
    poset: B6
    target: B6
    expect: 230156231509903526722108570920314496786496
    source: OEIS A088322, W. Edwin Clark and Robert Israel
    timeout: 10

  - name: closure-operators-on-B5
    poset: B5
    target: B5
    where: x <= xi(x), xi(xi(x)) = xi(x) for x in points
    expect: 1385552
    source: OEIS A102896, Mitch Harris
    timeout: 60

  - name: matroids-on-6
    poset: B6
    target: 7
    where:
      - xi(x) - 1 <= rank(x) for x in points
      - xi(join(x,y)) + xi(meet(x,y)) <= xi(x) + xi(y) for x, y in points
    expect: 3807
    source: OEIS A058673, N. J. A. Sloane, after W. M. B. Dukes
    timeout: 30

  - name: C2-to-Weak(6)
    poset: C2
    target: Weak(6)
    expect: 31711
    source: OEIS A007767, Steve Linton
    timeout: 10
