// A page of the derived relationships that one kind of node holds: '' for none, '?' for a target with no key.
<<page>>
OPTIONAL MATCH (n)<<link>>(target)
WITH id, link, target LIMIT $rows
RETURN collect(id) AS ids,
  collect(CASE WHEN link IS NULL THEN '' ELSE coalesce(toStringOrNull(target.<<targetKey>>), '?') END) AS targets,
  collect(CASE WHEN $counted THEN coalesce(link.count, 0) END) AS counts
