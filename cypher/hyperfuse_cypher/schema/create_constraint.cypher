// Binds only nodes that have all of the properties, so a user's own nodes with this label are left alone.
CREATE CONSTRAINT $name IF NOT EXISTS FOR (n:<<Label>>) REQUIRE (<<properties>>) IS UNIQUE
