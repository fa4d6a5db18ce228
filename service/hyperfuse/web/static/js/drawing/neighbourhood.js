// The part of a hypergraph that a drawing shows: where it started, and the vertices that were expanded since.

import { at, get } from "../api.js";
import { idKey, idType } from "../format.js";

const USUAL_EDGE_SIZE = 6; // assumed where sizes are mixed
const FIRST_MEMBERSHIPS = 54;
const MORE_MEMBERSHIPS = 24;
const MOST_EDGES = 200; // at one vertex

const batch = (memberships, edgeSize) => Math.ceil(memberships / (edgeSize || USUAL_EDGE_SIZE));

export const vertexQuery = ({ id }) => ({ vertex: id, idType: idType(id) });

/** A source of the hyperedges around `query`'s vertex or class. `share` scales how many are asked for. */
export const around =
  (name, query, edgeSize, share = 1) =>
  () =>
    get(at(name, "neighbourhood"), {
      edgeSize,
      maxEdges: batch(share * FIRST_MEMBERSHIPS, edgeSize),
      ...query,
    });

/**
 * Each of `sources` is a function that fetches {vertices, edges, frameEdges}. A null `edgeSize` means any.
 */
export function neighbourhood(name, edgeSize, sources) {
  const steps = new Map(sources.map((source, at) => [at, { source }]));

  /** A vertex or a class that is gone takes only its own step with it. */
  async function fetchStep(step) {
    step.found = await step.source().catch((error) => {
      if (error.status !== 404) throw error;
    });
  }

  function merged() {
    const all = (key) => [...steps.values()].flatMap(({ found }) => found?.[key] ?? []);
    const byId = (items) => [...Map.groupBy(items, ({ id }) => idKey(id)).values()];
    const vertex = (copies) =>
      Object.assign({}, ...copies, { classes: copies.flatMap(({ classes }) => classes) });
    return {
      vertices: byId(all("vertices")).map(vertex),
      edges: byId(all("edges")).map(([edge]) => edge),
      weights: new Map(all("frameEdges").map(({ key, weight }) => [key, weight])),
      cypher: all("cypher").join("\nUNION\n"),
      frameCypher: all("frameCypher")[0],
    };
  }

  return {
    async load() {
      await Promise.all([...steps.values()].map(fetchStep));
      return merged();
    },

    /** Add some hyperedges at a vertex, beyond those that are drawn. */
    async expand(vertex) {
      const key = idKey(vertex.id);
      const drawn = merged().edges.filter(({ members }) => members.some((id) => idKey(id) === key)).length;
      if (drawn >= MOST_EDGES) throw new Error(`At most ${MOST_EDGES} hyperedges are drawn at one vertex.`);
      const maxEdges = drawn + batch(MORE_MEMBERSHIPS, edgeSize);
      const step = { source: around(name, { ...vertexQuery(vertex), maxEdges }, edgeSize) };
      await fetchStep(step);
      steps.set(key, step);
      return merged();
    },
  };
}
