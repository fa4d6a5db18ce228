// The trigger. APOC runs it inside every transaction that is about to commit, and an error here would roll that
// transaction back. So it locks nothing, reads each listener once and checks what it got, and never looks at
// the values of the user's properties. On what may be deleted it uses only `elementId`, `type`, `startNode`,
// `endNode` and tests for named labels: `labels(n)`, `n:%` and `n.key` fail there.
MATCH (node:HyperfuseListener) WHERE $metaData.hyperfuseDerived IS NULL
WITH properties(node) AS listener
WHERE listener.expiresAt > datetime.realtime() - duration('PT2S') AND listener.service IS :: STRING NOT NULL
  AND [listener.types, listener.labels, listener.keys] IS :: LIST<LIST<STRING NOT NULL> NOT NULL>
WITH listener, $createdRelationships + $deletedRelationships + [
  each IN coalesce($assignedRelationshipProperties.count, []) + coalesce($removedRelationshipProperties.count, [])
  | each.relationship] AS links
WITH listener,
  [r IN links WHERE type(r) IN listener.types + ['FUSED_INTO', 'MAPS_TO'] | elementId(startNode(r))]
    + [r IN links WHERE type(r) IN listener.types | elementId(endNode(r))]
    + reduce(refs = [], label IN listener.labels | refs + [
      n IN coalesce($assignedLabels[label], []) + coalesce($removedLabels[label], []) | elementId(n)]) AS linked,
  // A node is looked up by its id, which finds none if it was deleted. This transaction has the others locked.
  COLLECT {
    UNWIND listener.keys AS key
    UNWIND coalesce($assignedNodeProperties[key], []) + coalesce($removedNodeProperties[key], []) AS each
    MATCH (n) WHERE elementId(n) = elementId(each.node) AND any(label IN labels(n) WHERE label IN listener.labels)
    RETURN elementId(n)
  } AS altered,
  // A test for named labels is quicker than that, and is false of a deleted node.
  any(r IN links WHERE type(r) IN ['HAS_FRAME', 'IN_FRAME', 'FRAME_MEMBER_OF']) OR any(key IN $derivedKeys WHERE any(
    each IN coalesce($assignedNodeProperties[key], []) + coalesce($removedNodeProperties[key], [])
    WHERE CASE WHEN each.node:Frame|FusionClass|FrameEdge THEN each.node.hypergraph IS NOT NULL ELSE false END
  )) AS damage
WITH listener, damage, COLLECT { UNWIND linked + altered AS ref RETURN DISTINCT ref LIMIT $mostRefs + 1 } AS refs,
  toStringOrNull($metaData.hyperfuseHypergraph) AS editOf,
  coalesce($metaData.hyperfuseProbe = listener.service, false) AS probe,
  coalesce(listener.anyWrite = true, false) AND $metaData.hyperfuse IS NULL AND $metaData.hyperfuseLease IS NULL
    AS foreign,
  COUNT { (:HyperfuseEntry) } AS waiting
// The last hundred entries of a full journal only say that it is full, so whoever reads it knows of the loss.
WHERE (refs <> [] OR damage OR probe OR foreign OR editOf IS NOT NULL) AND waiting < $mostEntries + 100
CREATE (:HyperfuseEntry {
  service: listener.service, at: datetime.realtime().epochMillis, editOf: coalesce(editOf, ''),
  refs: CASE WHEN size(refs) > $mostRefs OR waiting >= $mostEntries THEN [] ELSE refs END,
  overflow: size(refs) > $mostRefs, full: waiting >= $mostEntries, damage: damage, foreign: foreign, probe: probe
})
