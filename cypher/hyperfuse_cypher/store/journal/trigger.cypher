// The trigger. APOC runs it after each commit, in a transaction of its own. It writes at most one entry for the
// service that listens, and none if there is no such service, or the transaction was hyperfuse's own.
MATCH (service:HyperfuseService)
WHERE service.listening AND service.expiresAt > datetime() - duration('PT2S') AND $metaData.hyperfuseLease IS NULL
WITH service,
  [r IN $createdRelationships WHERE type(r) IN service.types] AS made,
  [r IN $deletedRelationships WHERE type(r) IN service.types] AS gone,
  reduce(nodes = [], label IN service.labels | nodes + coalesce($assignedLabels[label], [])) AS labelled,
  reduce(nodes = [], label IN service.labels | nodes + coalesce($removedLabels[label], [])) AS unlabelled,
  [each IN coalesce($assignedRelationshipProperties.count, []) + coalesce($removedRelationshipProperties.count, [])
    | each.relationship] AS counted
WITH service,
  size(made) + size(labelled) - size(gone) - size(unlabelled) AS balance,
  COLLECT {
    CALL (service, made, gone, labelled, unlabelled, counted) {
      UNWIND made + gone + [r IN counted WHERE type(r) IN service.types] AS r
      UNWIND [startNode(r), endNode(r)] AS n RETURN n
      UNION ALL
      UNWIND labelled + unlabelled AS n RETURN n
      UNION ALL
      UNWIND service.keys AS key
      UNWIND coalesce($assignedNodeProperties[key], []) + coalesce($removedNodeProperties[key], []) AS each
      MATCH (n) WHERE elementId(n) = elementId(each.node) AND any(label IN labels(n) WHERE label IN service.labels)
      RETURN n
      UNION ALL
      UNWIND $createdRelationships + $deletedRelationships AS r
      WITH r WHERE type(r) IN ['FUSED_INTO', 'MAPS_TO'] RETURN startNode(r) AS n
    }
    RETURN DISTINCT elementId(n) LIMIT $mostRefs + 1
  } AS refs,
  any(r IN $createdRelationships + $deletedRelationships + counted
    WHERE type(r) IN ['HAS_FRAME', 'IN_FRAME', 'FRAME_MEMBER_OF'])
  OR EXISTS {
    UNWIND service.derivedProperties AS key
    UNWIND coalesce($assignedNodeProperties[key], []) + coalesce($removedNodeProperties[key], []) AS each
    MATCH (n) WHERE elementId(n) = elementId(each.node)
      AND any(label IN labels(n) WHERE label IN ['Frame', 'FusionClass', 'FrameEdge']) AND n['hypergraph'] IS NOT NULL
  } AS damage,
  head([each IN coalesce($assignedNodeProperties.hyperfuseBeat, []) WHERE each.node = service | each.new]) AS beat
WHERE refs <> [] OR damage OR beat IS NOT NULL
// The last hundred entries of a full journal only say that it is full, so whoever reads it knows of the loss.
WITH service, balance, refs, damage, beat, COUNT { (:HyperfuseEntry) } AS waiting
WHERE waiting < $mostEntries + 100
WITH service, balance, refs, damage, beat, waiting >= $mostEntries OR size(refs) > $mostRefs AS overflow
CREATE (:HyperfuseEntry {
  service: service.id, at: $commitTime, refs: CASE WHEN overflow THEN [] ELSE refs END,
  overflow: overflow, damage: damage, balance: balance, beat: beat
})
