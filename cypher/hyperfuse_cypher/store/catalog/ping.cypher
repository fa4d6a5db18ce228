// The trivial read whose bookmark changes with any client's write.
RETURN 1 AS one
