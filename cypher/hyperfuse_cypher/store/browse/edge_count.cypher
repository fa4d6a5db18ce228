// How many hyperedges there are now.
MATCH (n:<<Label>> <<scope>>) WHERE n.<<key>> IS :: STRING NOT NULL | INTEGER NOT NULL
RETURN count(*) AS total
