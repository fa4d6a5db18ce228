// Binds v to the vertices whose id or name holds some text, whatever its case and its accents.
MATCH (v:<<Vertex>>) WHERE <<isVertex(v)>> AND <<vertexId(v)>> IS :: STRING NOT NULL | INTEGER NOT NULL
  AND any(text IN [toStringOrNull(<<vertexId(v)>>), <<vertexName(v)>>]
    WHERE toLower(text) CONTAINS toLower($search) OR normalize(text, NFKD) =~ $pattern)
