// How many rows there are on all pages.
<<match>>
RETURN count(*) AS total
