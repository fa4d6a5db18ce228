// Binds n to every hyperedge.
MATCH (n:<<Hyperedge>>) WHERE <<isHyperedge(n)>> AND <<edgeId(n)>> IS :: STRING NOT NULL | INTEGER NOT NULL
