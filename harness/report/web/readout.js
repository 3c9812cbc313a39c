// The exact values at one pixel.

import { h, tableRow } from "./dom.js";
import { offsetOf, storedAt } from "./evidence.js";
import { MARKS } from "./paint.js";
import { depthText, pixelText, swatch } from "./values.js";

const COLUMNS = ["R", "G", "B", "A", "Depth", "Stencil"];
const DEPTH_COLUMN = 4;

function readoutNumbers(stored) {
  return stored ? [...stored.color, stored.depth, stored.stencil] : COLUMNS.map(() => undefined);
}

function valueRow(caption, stored) {
  const text = (value, column) => (value === undefined ? "–" : column === DEPTH_COLUMN ? depthText(value) : value);
  const cells = readoutNumbers(stored).map((value, column) => h("td", {}, text(value, column)));
  return h("tr", {}, h("th", { scope: "row", title: caption }, stored ? swatch(stored.color) : h("span.swatch"), caption), cells);
}

function deltaRow(first, second) {
  const cells = readoutNumbers(second).map((value, column) => {
    const delta = value - readoutNumbers(first)[column];
    if (!delta) return h("td.muted", {}, Number.isNaN(delta) ? "–" : "0");
    return h("td.differs", {}, `${delta > 0 ? "+" : "−"}${Math.abs(delta)}${column === DEPTH_COLUMN ? " steps" : ""}`);
  });
  return h("tr", {}, h("th", { scope: "row" }, "difference"), cells);
}

/** `pixel` may be null; the table keeps its size, so that the page does not jump. */
export function readout(evidence, subject, pixel) {
  const [first, second] = [subject.first, subject.second].map((picture) => picture && pixel && storedAt(picture, evidence.window, pixel));
  const at = pixel ? offsetOf(subject.second, evidence.window, pixel) : -1;
  const facts = [
    pixel ? pixelText(pixel) : "Point at a pixel",
    subject.marks && at >= 0 && (MARKS[subject.marks[at]]?.name ?? "equal"),
    evidence.overdraw && at >= 0 && `${evidence.overdraw[at]} shaded`,
  ];
  return h(
    "table.readout",
    { "aria-label": "Values" },
    h("thead", {}, tableRow("th", facts.filter(Boolean).join(" · "), ...COLUMNS)),
    h(
      "tbody",
      {},
      subject.first && valueRow(subject.captions[0], first),
      valueRow(subject.captions[1], second),
      subject.first && deltaRow(first, second),
    ),
  );
}
