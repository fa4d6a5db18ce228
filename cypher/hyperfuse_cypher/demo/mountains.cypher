// The frame is the hypergraph with each fusion class shrunk to one vertex. The paper's larger example loses
// more than half of its hyperedges that way, and what is left cannot be shrunk again.
MATCH (:Hypergraph {name: 'demo-mountains'})-[:HAS_FRAME]->(f:Frame)
RETURN f.vertexCount AS vertices, f.classCount AS classes,
  f.edgeCount AS hyperedges, f.frameEdgeCount AS frameEdges
