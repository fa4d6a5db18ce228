// Some classes, each with its frame.
<<match>>
RETURN key, f.key AS frame, f.edgeSize AS edgeSize, f.vertexCount AS frameSize, c.changedAt AS changedAt
