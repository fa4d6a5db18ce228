// Building elements. Whatever is not a node becomes text, so nothing here can turn an id into markup.

/** `h("a.card", {href, onclick}, ...children)`. Null and false, as an attribute or a child, are left out. */
export function h(tagAndClasses, attributes = {}, ...children) {
  const [tag, ...classes] = tagAndClasses.split(".");
  const element = document.createElement(tag);
  if (classes.length) element.classList.add(...classes.filter(Boolean));
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (name === "style") Object.assign(element.style, value);
    else if (isPresent(value)) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...nodes(children));
  return element;
}

/** Replace an element's children, and keep the focus on the control that has the same id. */
export function fill(element, ...children) {
  const { id, selectionStart, selectionEnd } = document.activeElement ?? {};
  element.replaceChildren(...nodes(children));
  const successor = id && document.getElementById(id);
  if (successor && successor !== document.activeElement) {
    successor.focus({ preventScroll: true });
    if (isPresent(selectionStart)) successor.setSelectionRange(selectionStart, selectionEnd);
  }
}

const nodes = (children) => children.flat(Infinity).filter(isPresent);
const isPresent = (value) => value !== null && value !== undefined && value !== false;
