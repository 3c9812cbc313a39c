// The user's files, and links to their lines.

import { button, digits, h, section } from "./dom.js";

function lineKey({ path, line }) {
  return `${path}:${line}`;
}

function revealLine(location) {
  const row = [...document.querySelectorAll(".line")].find((line) => line.dataset.at === lineKey(location));
  if (!row) return;
  document.querySelector(".line.sought")?.classList.remove("sought");
  row.closest("details").open = true;
  row.classList.add("sought");
  row.scrollIntoView({ block: "center" });
}

export function locationLink(location) {
  if (!location) return null;
  const label = `${location.path.split(/[\\/]/).pop()}:${location.line}`;
  return button(label, () => revealLine(location), { class: "location", title: lineKey(location) });
}

function listing({ path, lines, length }, used, blamed) {
  const gap = (count) => count > 0 && h("div.gap", {}, `${digits(count)} lines left out`);
  const rows = lines.map(([line, text], at) => {
    const key = lineKey({ path, line });
    const kind = key === blamed ? ".blamed" : used.has(key) ? ".used" : "";
    const row = h(`div.line${kind}`, { "data-at": key }, h("span.number", {}, line), h("code", {}, text));
    return [gap(line - 1 - (at ? lines[at - 1][0] : 0)), row];
  });
  return h("div.listing", { tabindex: "0" }, rows, gap(length - (lines.at(-1)?.[0] ?? 0)));
}

export function sourcePanel({ sources, passes, blamed }) {
  const settings = (passes?.steps ?? []).flatMap((step) => step.settings);
  const used = new Set(settings.filter((setting) => setting.location).map((setting) => lineKey(setting.location)));
  const files = sources.map((source, number) =>
    h("details", { open: number < 2 }, h("summary", {}, h("code", {}, source.path)), listing(source, used, blamed && lineKey(blamed))),
  );
  return files.length > 0 && section("Source", used.size > 0 && h("span.muted", {}, "A bar marks each line that sets state."), files);
}

/** Scrolls the listing, and not the page, to the line that an error points at. */
export function showBlamedLine(root) {
  const row = root.querySelector(".line.blamed");
  if (row) row.parentElement.scrollTop = row.offsetTop - row.parentElement.clientHeight / 2;
}
