// What the service said of itself when the view was built.

import { get } from "./api.js";
import { embedded } from "./route.js";

let about = { readOnly: true };

export async function askAbout() {
  about = await get("about");
}

export const canWrite = () => !about.readOnly && !embedded;

/** The address of Neo4j Browser with this statement in its editor, or null if no Browser runs. */
export async function browserLink(cypher) {
  await askAbout().catch(() => {}); // Browser may have been started since
  if (!about.browserUrl) return null;
  const url = new URL(about.browserUrl);
  url.searchParams.set("cmd", "edit");

  // Browser cuts a statement at & or #, even when they are percent-encoded, so they go as Cypher's escapes.
  const escaped = cypher.replaceAll("&", "\\u0026").replaceAll("#", "\\u0023");
  return `${url}&arg=${encodeURIComponent(escaped)}`;
}
