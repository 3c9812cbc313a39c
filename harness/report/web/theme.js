// Light or dark: the system's choice, until the reader makes another.

const THEME_KEY = "harness-theme";

function withStorage(use) {
  try {
    return use(localStorage);
  } catch {
    return null; // Some browsers give a page on file:// no storage.
  }
}

export function restoreTheme() {
  const theme = withStorage((storage) => storage.getItem(THEME_KEY));
  if (theme) document.documentElement.dataset.theme = theme;
}

export function toggleTheme() {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
  withStorage((storage) => storage.setItem(THEME_KEY, dataset.theme));
}
