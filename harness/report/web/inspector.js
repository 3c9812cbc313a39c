// Joins the viewer to the panels that explain what it shows.

import { button, fill, h, setPressed } from "./dom.js";
import { HistoryPanel } from "./history.js";
import { PICK_EVENT } from "./message.js";
import { passesPanel } from "./passes.js";
import { statePanel } from "./state.js";
import { checkSubject, stepSubject } from "./subjects.js";
import { Viewer } from "./viewer.js";

/** For evidence that has a comparison. Returns the panels, and what each key does. */
export async function inspector(item, evidence, signal) {
  const { comparisons, passes } = evidence;
  const pixelHistory = new HistoryPanel(item, evidence, (pixel) => viewer.stage.pick(pixel, { reveal: true }));
  const viewer = new Viewer(evidence, (pixel) => pixelHistory.show(pixel), signal);
  const tabs = comparisons.map((comparison) => button(comparison.name, () => showCheck(comparison), { class: "chip" }));
  const tabBar = h("div.chips.subjects", { role: "group", "aria-label": "Checks" });
  const pictures = h("section.panel", { "aria-label": "Pictures" }, tabBar, viewer.element);
  let shownStep = -1;

  async function showCheck(comparison) {
    shownStep = -1;
    tabs.forEach((tab, number) => setPressed(tab, comparisons[number] === comparison));
    fill(tabBar, tabs.length > 1 && tabs);
    viewer.show(await checkSubject(evidence, comparison));
    const { x, y } = comparison.worst ? { x: comparison.worst[0], y: comparison.worst[1] } : (evidence.histories[0] ?? {});
    if (x !== undefined) viewer.stage.pick({ x, y }, { reveal: true });
  }

  async function showStep(number) {
    if (number < 0) return showCheck(comparisons[0]);
    if ((passes?.steps[number]?.picture ?? null) === null) return;
    shownStep = number;
    for (const tab of tabs) setPressed(tab, false);
    fill(tabBar, tabs, h("span.chip.shown", {}, passes.steps[number].title));
    viewer.show(await stepSubject(evidence, number));
    pictures.scrollIntoView({ block: "nearest" });
  }

  function showOverdraw() {
    viewer.setChannel("overdraw");
    pictures.scrollIntoView({ block: "nearest" });
  }

  await showCheck(comparisons[0]);
  document.addEventListener(PICK_EVENT, (event) => viewer.stage.pick(event.detail, { reveal: true }), { signal });
  const explanations = passes && [passesPanel(evidence, { onstep: showStep, onoverdraw: showOverdraw }), statePanel(evidence)];
  return {
    panels: [pictures, pixelHistory.element, explanations],
    keys: { ...viewer.keys, "]": () => showStep(shownStep + 1), "[": () => showStep(shownStep - 1) },
  };
}
