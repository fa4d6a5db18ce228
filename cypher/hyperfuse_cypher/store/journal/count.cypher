// The sum of the counts of some labels and relationship types, which Neo4j has ready.
RETURN <<counts>> AS count
