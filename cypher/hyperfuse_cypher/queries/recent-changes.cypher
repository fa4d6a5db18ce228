// The classes that merged or split, and the vertices that joined or left one, newest first.
// $hypergraph (text): the hypergraph's name
// $limit (integer, default 20): the most rows to return
MATCH (change:FrameChange {hypergraph: $hypergraph}) WHERE change.key =~ 'x-[0-9a-f]{16}'
RETURN change.at AS at, change.kind AS kind, change.edgeSize AS edgeSize, change.vertices AS vertices,
  change.sizes AS sizes, change.keys AS classes
ORDER BY change.at DESC, change.position
LIMIT $limit
