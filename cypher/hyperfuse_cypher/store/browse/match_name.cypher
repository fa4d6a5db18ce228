// Binds v to the vertices that have this name.
MATCH (v:<<Vertex>>) WHERE <<isVertex(v)>> AND <<vertexName(v)>> = $name
