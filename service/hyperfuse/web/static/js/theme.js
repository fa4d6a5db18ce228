// Light or dark: the system's choice, until the reader makes one.

const CHOICE = "hyperfuse-theme";
const system = matchMedia("(prefers-color-scheme: dark)");

export const isDark = () => document.documentElement.dataset.theme === "dark";

export function startTheme(button, onChange) {
  function apply() {
    document.documentElement.dataset.theme =
      localStorage.getItem(CHOICE) ?? (system.matches ? "dark" : "light");
    button.textContent = isDark() ? "Light theme" : "Dark theme";
  }
  function change() {
    apply();
    onChange();
  }
  button.addEventListener("click", () => {
    localStorage.setItem(CHOICE, isDark() ? "light" : "dark");
    change();
  });
  system.addEventListener("change", change);
  apply();
}
