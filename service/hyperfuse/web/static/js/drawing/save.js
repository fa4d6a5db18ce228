// Saving a drawing, as it is on the screen but with nothing faded, as a file that needs no style sheet.

import { saveFile, svg } from "../dom.js";

const STYLES = [
  "fill",
  "stroke",
  "stroke-width",
  "stroke-opacity",
  "stroke-linecap",
  "stroke-linejoin",
  "paint-order",
  "visibility",
];
const TEXT_STYLES = ["font-family", "font-size", "font-weight", "text-anchor"];
const PNG_SCALE = 2;
const NOT_XML = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g;

/** `type` is "svg" or "png". */
export async function savePicture(picture, name, type) {
  const text = new XMLSerializer()
    .serializeToString(standalone(picture))
    .replace(NOT_XML, "\ufffd")
    .toWellFormed();
  const blob = type === "svg" ? new Blob([text], { type: "image/svg+xml" }) : await rasterised(text);
  saveFile(blob, `${name}.${type}`);
}

function standalone(picture) {
  const copy = picture.cloneNode(true);
  const copies = copy.querySelectorAll("*");
  picture.querySelectorAll("*").forEach((original, at) => {
    const style = getComputedStyle(original);
    const names = original.matches("text") ? [...STYLES, ...TEXT_STYLES] : STYLES;
    for (const name of names) copies[at].setAttribute(name, style.getPropertyValue(name));
  });
  const { clientWidth: width, clientHeight: height } = picture.parentElement;
  const paper = svg("rect", { width, height, fill: getComputedStyle(picture.parentElement).backgroundColor });
  return svg("svg", { width, height, viewBox: `0 0 ${width} ${height}` }, paper, [...copy.children]);
}

async function rasterised(text) {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(text)}`;
  await image.decode();
  const canvas = new OffscreenCanvas(PNG_SCALE * image.width, PNG_SCALE * image.height);
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}
