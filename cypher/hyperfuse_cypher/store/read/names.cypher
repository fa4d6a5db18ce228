// The names or labels of some vertices.
MATCH (n:<<Label>> <<scope>>) WHERE n.<<key>> IN $ids
RETURN n.<<key>> AS id, toStringOrNull(coalesce(n.name, n.label)) AS name
