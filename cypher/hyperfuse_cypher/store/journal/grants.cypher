// What every role that writes needs for the trigger, on Enterprise. It is shown to an administrator, and never run.
GRANT MATCH {*} ON GRAPH $database NODES HyperfuseListener, HyperfuseEntry TO $role;
GRANT CREATE ON GRAPH $database NODES HyperfuseEntry TO $role;
GRANT SET LABEL HyperfuseEntry ON GRAPH $database TO $role;
GRANT SET PROPERTY {*} ON GRAPH $database NODES HyperfuseEntry TO $role;
