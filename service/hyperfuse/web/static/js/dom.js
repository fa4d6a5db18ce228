// Building elements. Whatever is not a node becomes text, so nothing here can turn an id into markup.

const SVG = "http://www.w3.org/2000/svg";

/** `h("a.card", {href, onclick}, ...children)`. Null and false, as an attribute or a child, are left out. */
export const h = (...parts) => build((tag) => document.createElement(tag), ...parts);

/** The same, for an element of a picture. */
export const svg = (...parts) => build((tag) => document.createElementNS(SVG, tag), ...parts);

function build(create, tagAndClasses, attributes = {}, ...children) {
  const [tag, ...classes] = tagAndClasses.split(".");
  const element = create(tag);
  if (classes.length) element.classList.add(...classes.filter(Boolean));
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (name === "style") Object.assign(element.style, value);
    else if (isPresent(value)) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...nodes(children));
  return element;
}

/** Replace an element's children. The focus and the sideways scroll of tables pass to their successors. */
export function fill(element, ...children) {
  const focused = element.contains(document.activeElement) && document.activeElement;
  const alike = () => [...element.querySelectorAll(focused.tagName)].filter((each) => same(each, focused));
  const place = focused && alike().indexOf(focused);
  const scrolls = [...element.querySelectorAll(".scroll")].map((box) => box.scrollLeft);
  element.replaceChildren(...nodes(children));
  element.querySelectorAll(".scroll").forEach((box, at) => scrolls[at] && (box.scrollLeft = scrolls[at]));
  if (focused) alike()[place]?.focus({ preventScroll: true });
}

export function saveFile(blob, name) {
  const link = h("a", { download: name, href: URL.createObjectURL(blob) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

const identity = (element) => element.id || element.getAttribute("href") || element.textContent;
const same = (one, other) => identity(one) === identity(other);
const nodes = (children) => children.flat(Infinity).filter(isPresent);
const isPresent = (value) => value !== null && value !== undefined && value !== false;
