// Record facts about a hypergraph. A null removes one; a new revision tells readers that something changed.
MERGE (h:Hypergraph {name: $hypergraph})
SET h += $facts, h.hypergraph = $hypergraph, h.formatVersion = $formatVersion, h.revision = randomUUID()
