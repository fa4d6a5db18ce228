// The trigger. APOC runs it inside every transaction that is about to commit, and an error here would roll that
// transaction back. So it locks nothing, reads each listener once and checks what it got, uses only `elementId`,
// `type`, `startNode` and `endNode` on what may be deleted, and never looks at the values of the user's properties.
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
  any(r IN links WHERE type(r) IN ['HAS_FRAME', 'IN_FRAME', 'FRAME_MEMBER_OF']) AS unlinked,
  // A node is looked up by its id, which finds none if it was deleted. This transaction has the others locked.
  COLLECT {
    UNWIND listener.keys + $derivedKeys AS key
    UNWIND coalesce($assignedNodeProperties[key], []) + coalesce($removedNodeProperties[key], []) AS each
    MATCH (n) WHERE elementId(n) = elementId(each.node)
    WITH n, key IN listener.keys AND any(label IN labels(n) WHERE label IN listener.labels) AS isData
    WHERE isData OR (key IN $derivedKeys AND n['hypergraph'] IS NOT NULL
      AND any(label IN labels(n) WHERE label IN ['Frame', 'FusionClass', 'FrameEdge']))
    RETURN CASE WHEN isData THEN elementId(n) ELSE 'derived' END
  } AS altered
WITH listener, unlinked OR 'derived' IN altered AS damage,
  COLLECT { UNWIND linked + altered AS ref WITH ref WHERE ref <> 'derived' RETURN DISTINCT ref LIMIT $mostRefs + 1 } AS refs,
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
