// How many classes there are of each size.
<<match>>
RETURN c.size AS size, count(*) AS count ORDER BY size
