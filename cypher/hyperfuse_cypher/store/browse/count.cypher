// How many rows one of the match_ statements binds.
<<match>>
RETURN count(*) AS total
