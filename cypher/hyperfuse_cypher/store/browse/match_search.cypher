// Binds v to the vertices whose id or name holds some text, in either case.
MATCH (v:<<Label>> <<scope>>)
WHERE v.<<key>> IS :: STRING NOT NULL | INTEGER NOT NULL
  AND (toLower(toStringOrNull(v.<<key>>)) CONTAINS toLower($search)
    OR toLower(toStringOrNull(coalesce(v.name, v.label))) CONTAINS toLower($search))
