// Ask the trigger for entries, for some seconds more. `unbroken` is whether the same request has stood until now.
// Users' transactions read this node, so it holds nothing else, and only `expiresAt` changes routinely.
MERGE (listener:HyperfuseListener {service: $service})
WITH listener, coalesce(
  listener.expiresAt > datetime.realtime() AND listener{.types, .labels, .keys, .anyWrite} = $interests, false
) AS unbroken
FOREACH (_ IN CASE WHEN unbroken THEN [] ELSE [1] END | SET listener += $interests)
SET listener.expiresAt = datetime.realtime() + duration({seconds: $seconds})
RETURN unbroken
