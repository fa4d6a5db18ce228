// What each term means, and the buttons that show it.

import { fill, h } from "./dom.js";

export const TERMS = {
  Vertex: "One of your things: a product, a person, a drug.",
  Hyperedge: "A group of vertices: an order, a film's cast, a fact.",
  Signal:
    "A number for each vertex, such that every hyperedge has the same total. Think of prices at which every basket costs the same.",
  Fusion:
    "Two vertices fuse when every signal gives them the same number. As far as the hyperedges can tell, they are interchangeable.",
  Class:
    "A fusion class: vertices that all fuse with each other. A vertex that fuses with no other is alone in its class.",
  Outlier:
    "Where large classes hold most of the vertices of an edge size, the outliers are the other vertices. The data does not tie them to the rest.",
  Fold: "Two hyperedges that differ in just one vertex. Those two vertices fuse.",
  Essential:
    "A hyperedge that every proof of this fusion needs. Without it, and any repeat of it, the two vertices do not fuse.",
  Component: "Hyperedges that are connected through shared vertices, with those vertices.",
  Frame: "What is left of a component once each class is made one vertex.",
  "Frame edge":
    "The hyperedges that become the same once their vertices are fused. Its weight says how many they are.",
  Reduction: "How many distinct hyperedges were framed, and how many frame edges are left of them.",
  "Edge size": "How many members a hyperedge has. The hyperedges of one size are a layer.",
  Sizes:
    "Apart, each edge size is framed by itself, and a vertex has a class for each size. Together, hyperedges of all sizes must have the same total, and a vertex has one class.",
  "Not framed":
    "Hyperedges below the least edge size are left out, and so are vertices that are in no other.",
  Stable: "A frame in which nothing fuses. It is the same as its component.",
  Rank: "How many of the hyperedges are linearly independent. The other ones follow from those.",
  "Signal dimension": "How many independent signals a component has. The fewer, the more is forced to fuse.",
  Change: "What an edit did to the classes: some merged or split, or vertices joined or left one.",
  Following:
    "With the journal, Neo4j records each edit and the frames follow at once. With polling, the service looks for edits at intervals. The time behind is the age of the oldest edit that is not in the frames yet.",
  Delay: "The time from an edit until the frames showed it.",
  Probable:
    "The frame's verdict, which is computed modulo large primes. The chance that it is wrong is tiny, but there is no proof to check.",
};

/**
 * Text with a dotted line, which explains the term when pressed. Unlike a button, it flows with its sentence.
 */
export function term(name, text = name) {
  function onkeydown(event) {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    event.target.click();
  }
  return h("span.term", { role: "button", tabindex: 0, onclick: explain(name), onkeydown }, text);
}

/** A small question mark that does the same. */
export const help = (name) =>
  h("button.help", { type: "button", "aria-label": `Explain: ${name}`, onclick: explain(name) }, "?");

function explain(name) {
  return ({ currentTarget: button }) => {
    const box = document.getElementById("help");
    box.showPopover();
    fill(box, h("strong", {}, name), h("p", {}, TERMS[name]));
    const { left, top, bottom } = button.getBoundingClientRect();
    const fits = bottom + box.offsetHeight + 12 < innerHeight;
    box.style.left = `${scrollX + Math.max(8, Math.min(left, innerWidth - box.offsetWidth - 8))}px`;
    box.style.top = `${scrollY + (fits ? bottom + 6 : top - box.offsetHeight - 6)}px`;
    button.addEventListener("blur", () => box.matches(":hover") || box.hidePopover(), { once: true });
  };
}
