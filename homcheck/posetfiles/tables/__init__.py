"""Files of rows. `cells` cuts the lines, and the others read edges, a 0/1 matrix or adjacency lists."""
