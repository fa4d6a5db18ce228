// The names of the properties that the first vertices have.
MATCH (v:<<Vertex>>) WHERE <<isVertex(v)>>
WITH v LIMIT $sample
UNWIND keys(v) AS name
RETURN DISTINCT name ORDER BY name
