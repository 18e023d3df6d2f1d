"""The formats of graph programs, a module each. GML and GraphML both fill in `nodes_and_edges.Drawing`."""
