// The ids of the nodes that one of the match_ statements binds.
<<match>>
RETURN DISTINCT v.<<key>> AS id
