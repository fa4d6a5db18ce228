// Binds n and id to the next page of a user's nodes, through the user's own index if there is one.
MATCH (n:<<Label>>) WHERE n.<<key>> >= $start
WITH n, n.<<key>> AS id ORDER BY n.<<key>> LIMIT $rows
