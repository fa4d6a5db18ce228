// Whether an attachment's pattern matches anything.
RETURN EXISTS { (:<<Vertex>>)<<membership>>(:<<Label>>) } AS found
