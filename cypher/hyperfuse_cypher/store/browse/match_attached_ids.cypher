// Binds v to a user's nodes that have these keys, through the user's own index if there is one.
MATCH (v:<<Label>>) WHERE v.<<key>> IN $ids
