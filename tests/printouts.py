"""What programs print and people type for one poset: 1 < 2, 1 < 3, 3 < 4, and the isolated 5.

A name that ends in a suffix needs it. The points of LETTERS are a..e, and those of FROM_ZERO are 0..4.
"""

ROWS = ["1 1 1 1 0", "0 1 0 0 0", "0 0 1 1 0", "0 0 0 1 0", "0 0 0 0 1"]


def matrix(row, between="\n", separator=" ", one="1", zero="0"):
    rows = (separator.join(one if bit == "1" else zero for bit in bits.split()) for bits in ROWS)
    return between.join(row.format(bits, n=n, a=" abcde"[n]) for n, bits in enumerate(rows, 1))


NUMBERS = {
    "one line": "1 < 2, 1 < 3 < 4; 5\n",
    "tight arrows": "1->2 1->3 3->4\n5\n",
    "long and back arrows": "1 --> 2;\n3 <- 1; // a remark\n3 → 4  # another\n5;\n",
    "relations in braces": "P = {1 < 2, 1 < 3,\n 3 < 4, 5 <= 5}\n",
    "semicolons at the ends": "1 2;\n1 3;\n3 4;\n5;\n",
    "commas and semicolons": "1,2;\n1,3;\n3,4;\n5;\n",
    "pairs between semicolons": "1 2; 1 3; 3 4; 5 5\n",
    "pairs in a row": "(1,2) (1,3) (3,4) (5,5)\n",
    "a tuple of tuples": "((1, 2), (1, 3), (3, 4), (5, 5))",
    "pairs on lines": "[1, 2],\n[1, 3],\n[3, 4],\n[5, 5]\n",
    "pairs on lines without commas": "[1, 2]\n[1, 3]\n[3, 4]\n[5, 5]\n",
    "tuples on lines": "(1, 2), (1, 3),\n(3, 4), (5, 5)\n",
    "a size line": "5\n1 2\n1 3\n3 4\n",
    "a size line and an end mark": "5\n1 2\n1 3\n3 4\n5 5\n0 0\n",
    "Markdown": "| from | to |\n|:---|---:|\n| 1 | 2 |\n| 1 | 3 |\n| 3 | 4 |\n| 5 | |\n",
    "covers after colons": "1: 2, 3\n2:\n3: [4]\n5: []\n",
    "Sage dictionary": "sage: {x: P.upper_covers(x) for x in P}\n{1: [2, 3], 2: [],\n 3: [4], 4: [], 5: []}",
    "Sage constructor": "P = Poset({1: [2, 3], 3: [4], 5: []},\n  cover_relations=True)\n",
    "Sage digraph": "DiGraph({1: [2, 3], 3: [4], 5: []})",
    "Sage points and pairs": "[[1,2,3,4,5],[[1,2],[1,3],[3,4]]]\n",
    "Sage session": "sage: P.list()\n[5, 1, 2, 3, 4]\nsage: P.cover_relations()\n[[1, 2], [1, 3], [3, 4]]\n",
    "Sage matrix constructor": f"matrix(ZZ, [{matrix('[{}]', ', ', ', ')}])",
    "Macaulay2 poset": "i2 : P\n\no2 = Relation Matrix: "
    + matrix("| {} |", "\n" + " " * 22)
    + "\n\no2 : Poset",
    "Macaulay2 matrix": "o4 = " + matrix("| {} |", "\n     ") + "\n\n       5    5\no4 : Matrix ZZ  <-- ZZ\n",
    "Macaulay2 input": 'needsPackage "Posets"\nP = poset({1,2,3,4,5}, {{1,2},{1,3},{3,4}});\n',
    "Macaulay2 hash table": "HashTable{1 => {2, 3}, 3 => {4}, 5 => {}}\n",
    "Mathematica rules": "In[2]:= EdgeRules[g]\n\nOut[2]= {1 -> 2, 1 -> 3,\n 3 -> 4, 5 -> 5}\n",
    "Mathematica graph": "Graph[{1, 2, 3, 4, 5}, {DirectedEdge[1, 2], 1 \\[DirectedEdge] 3, 3 \uf3d5 4},\n"
    ' VertexLabels -> "Name"]',
    "Mathematica association": "<|1 -> {2, 3}, 3 -> {4}, 5 -> {}|>",
    "Mathematica matrix": "{" + matrix("{{{}}}", ", ", ", ") + "}",
    "NumPy print": "[" + matrix("[{}]", "\n ", one="1.", zero="0.") + "]\n",
    "NumPy truth values": "[" + matrix("[{}]", "\n ", one=" True", zero="False") + "]\n",
    "NumPy repr": ">>> m\narray([" + matrix("[{}]", ",\n       ", ", ") + "], dtype=int8)\n",
    "NumPy savetxt": matrix("{}", one="1.000000000000000000e+00", zero="0.000000000000000000e+00"),
    "NumPy pairs": "[[1 2]\n [1 3]\n [3 4]\n [5 5]]\n",
    "NumPy scalars": "[(np.int64(1), np.int64(2)), (1, 3), (3, 4), (5, 5)]",
    "MATLAB": "A = [" + matrix("{}", "; ") + "];\n",
    "R matrix": "> m\n     [,1] [,2] [,3] [,4] [,5]\n" + matrix("[{n},]    {}", one="TRUE", zero="FALSE"),
    "R matrix in blocks": "     [,1] [,2] [,3]\n"
    + "".join(f"[{n},] {row[:5]}\n" for n, row in enumerate(ROWS, 1))
    + "     [,4] [,5]\n"
    + "".join(f"[{n},] {row[6:]}\n" for n, row in enumerate(ROWS, 1)),
    "R sparse matrix": '5 x 5 sparse Matrix of class "dgCMatrix"\n\n' + matrix("[{n},] {}", zero="."),
    "R write.csv of a matrix": '"","V1","V2","V3","V4","V5"\n' + matrix('"{n}",{}', separator=","),
    "R edge matrix": "     [,1] [,2]\n[1,]    1    2\n[2,]    1    3\n[3,]    3    4\n[4,]    5    5\n",
    "R igraph": "IGRAPH 7b8e70d D--- 5 3 -- \n+ edges from 7b8e70d:\n[1] 1-> 2 1-> 3\n[3] 3-> 4\n",
    "NetworkX edge list": "1 2 {}\n1 3 {'weight': 2, 'color': 'red'}\n3 4 {}\n5 5 {}\n",
    "NetworkX edge view": "OutEdgeDataView([(1, 2, {}), (1, 3, {'weight': 2}), (3, 4, {}), (5, 5, {})])",
    "NetworkX dictionaries": "{1: {2: {}, 3: {'weight': 2}}, 2: {}, 3: {4: {}}, 4: {}, 5: {}}",
    "NetworkX adjacency list": "#x.py\n# GMT Mon Jan  1 00:00:00 2024\n# \n1 2 3\n2\n3 4\n4\n5\n",
    "by-hand.adjlist": "1 2 3\n3 4\n5\n",
    "several-lines.adjlist": "1 2\n2 {}\n3 {'weight': 2}\n2 0\n3 1\n4 {}\n4 0\n5 0\n",
    "JSON upper covers": '{"1": [2, 3], "3": [4], "5": []}',
    "DOT lists and comments": '# 12 is no line\n/* } */ digraph "{" { 1 -> {2, 3} // }\n <3> -> 4; 5 }',
    "DOT subgraphs": "digraph { subgraph s { 2 } 1 -> subgraph s { 3 } 3 -> 4; 5 [label=<<b>}</b>>] }",
    "GML": 'Creator "igraph"\nVersion 1\ngraph\n[\n directed 1\n'
    + "".join(f" node [ id {n} ]\n" for n in range(1, 6))
    + " edge [ source 1 target 2 ] edge [ target 3 source 1 ] # a remark\n edge [ source 3 target 4 ]\n]\n",
    "Mermaid": '```mermaid\nflowchart BT\n %% a remark\n 1((one)) --> 2 & 3["a; b"]; 3 -- up --> 4:::hot\n'
    " subgraph s [Others]\n 5\n end\n 1 -.->|too| 4\n style 5 fill:#f9f\n```\n",
}
LETTERS = {
    "R write.csv": '"","V1","V2"\n"1","a","b"\n"2","a","c"\n"3","c","d"\n"4","e",""\n',
    "R write.table": '"from" "to"\n"1" "a" "b"\n"2" "a" "c"\n"3" "c" "d"\n"4" "e" "e"\n',
    "R data frame": "  V1 V2\n1  a  b\n2  a  c\n3  c  d\n4  e  e\n",
    "R named edge matrix": '     from to\n[1,] "a" "b"\n[2,] "a" "c"\n[3,] "c" "d"\n[4,] "e" "e"\n',
    "R named matrix": "  a b c d e\n" + matrix("{a} {}"),
    "R named rows": "  [,1] [,2] [,3] [,4] [,5]\n" + matrix("{a} {}"),
    "R named igraph": "IGRAPH 1afdbbc DN-- 5 4 -- \n+ attr: name (v/c), color\n| (v/c)\n"
    "+ edges from 1afdbbc (vertex names):\n[1] a ->b a ->c c ->d e ->e\n",
    "pandas": ",0,1\n0,a,b\n1,a,c\n2,c,d\n3,e,\n",
    "NumPy strings": "[['a' 'b']\n ['a' 'c']\n ['c' 'd']\n ['e' 'e']]\n",
    "Python igraph in columns": "IGRAPH DN-- 5 3 --\n+ attr: name (v)\n+ edges (vertex names):\n"
    "a -> b, c   c -> d   e ->\nb ->        d ->\n",
    "Python sets": "{'a': {'b', 'c'}, 'b': set(), 'c': {'d'}, 'e': set()}",
}
FROM_ZERO = {
    "FindStat": "([(0,1),(0,2),(2,3)],5)\n",
    "Sage upper covers by place": "[[1, 2], [], [3], [], []]",
    "Python igraph": "IGRAPH D--- 5 3 --\n+ edges:\n0->1 0->2 2->3\n",
}
PRINTOUTS = NUMBERS | LETTERS | FROM_ZERO
