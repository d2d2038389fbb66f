// Earlier formulas on the arrow keys, and what else the browser keeps between visits.

const MOST_ENTRIES = 200;

/**
 * @template T
 * @param {string} key
 * @param {T} fallback
 * @returns {T}
 */
export function recall(key, fallback) {
  try {
    return JSON.parse(localStorage.getItem(`whittle-${key}`) ?? "null") ?? fallback;
  } catch {
    return fallback;
  }
}

/**
 * @param {string} key
 * @param {unknown} value
 */
export function remember(key, value) {
  try {
    localStorage.setItem(`whittle-${key}`, JSON.stringify(value));
  } catch {
    // With storage full or switched off, the page works and only forgets.
  }
}

/**
 * @param {HTMLInputElement} input
 * @param {() => void} onChange
 */
export function keepHistory(input, onChange) {
  let entries = recall("history", /** @type {string[]} */ ([]));
  let position = entries.length;
  let draft = "";

  input.addEventListener("input", () => (position = entries.length));
  input.addEventListener("keydown", (event) => {
    if (event.isComposing) return;
    if (event.key === "Enter" && input.value.trim()) {
      entries = [...entries.filter((entry) => entry !== input.value), input.value].slice(-MOST_ENTRIES);
      remember("history", entries);
      [position, draft] = [entries.length - 1, ""];
      input.select();
    } else if (event.key === "ArrowUp" || event.key === "ArrowDown") {
      event.preventDefault();
      if (position === entries.length) draft = input.value;
      position = Math.max(0, Math.min(entries.length, position + (event.key === "ArrowUp" ? -1 : 1)));
      input.value = entries[position] ?? draft;
      onChange();
    }
  });
}
