// Delete links that read/strays found, if they still stray. An altered derived node is left for write/purge.
UNWIND $rows AS ref
MATCH (n)<<link>>(far) WHERE elementId(link) = ref AND coalesce(<<is(n)>> AND NOT coalesce(<<isFar(far)>>, false), false)
DELETE link
WITH far WHERE <<altered>>
SET far:HyperfuseDiscarded, far.hyperfuseFor = $hypergraph
REMOVE far:Frame:FusionClass:FrameEdge, far.hypergraph
