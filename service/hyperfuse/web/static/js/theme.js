// Light or dark: what `?theme=` says, or else the reader's last choice, or else the system's.

import { stored } from "./storage.js";

const choice = stored("localStorage", "hyperfuse-theme");
const system = matchMedia("(prefers-color-scheme: dark)");

export function startTheme(button) {
  let asked = new URLSearchParams(location.search).get("theme");
  const isDark = () => (asked ?? choice.get() ?? (system.matches ? "dark" : "light")) === "dark";
  function apply() {
    document.documentElement.dataset.theme = isDark() ? "dark" : "light";
    button.textContent = isDark() ? "Light theme" : "Dark theme";
  }
  button.addEventListener("click", () => {
    choice.set(isDark() ? "light" : "dark");
    asked = null;
    apply();
  });
  system.addEventListener("change", apply);
  apply();
}
