// A case's small picture. Its sheet is loaded when the picture nears the window.

import { h, whenVisible } from "./dom.js";
import { load } from "./loader.js";
import { run } from "./run.js";

const sheets = new Map();

function sheet(number) {
  if (!sheets.has(number)) sheets.set(number, load(`thumbnails/sheet-${number}.js`).catch(() => null));
  return sheets.get(number);
}

export function thumbnail(item) {
  const frame = h("span.thumb");
  return whenVisible(frame, async () => {
    const loaded = await sheet(Math.floor(item.number / run.sheetSize));
    const png = loaded?.pictures[loaded.cases[item.number % run.sheetSize]];
    if (png) frame.append(h("img", { src: `data:image/png;base64,${png}`, alt: "" }));
  });
}
