// Binds v to the vertices whose id or name holds some text, in either case.
MATCH (v:<<Vertex>>) WHERE <<isVertex(v)>> AND <<vertexId(v)>> IS :: STRING NOT NULL | INTEGER NOT NULL
  AND (toLower(toStringOrNull(<<vertexId(v)>>)) CONTAINS toLower($search)
    OR toLower(<<vertexName(v)>>) CONTAINS toLower($search))
