// Notes and errors. A control that one names, as in “Letters” or “Input: latex”, becomes a button that works it.

/** @param {string} message */
export function withControls(message) {
  return message.split(/(“[^”]*”|`[^`]+`)/).map((part, index) => {
    if (index % 2 === 0) return part;
    if (part.startsWith("`")) return Object.assign(document.createElement("samp"), { textContent: part.slice(1, -1) });
    const [name, value] = part.slice(1, -1).split(": ");
    const label = [...document.querySelectorAll("#question label")].find((each) => each.querySelector("span")?.textContent === name);
    const control = label?.querySelector("input, select");
    if (!(control instanceof HTMLInputElement || control instanceof HTMLSelectElement)) return part;
    const button = Object.assign(document.createElement("button"), { className: "control", textContent: part.slice(1, -1) });
    button.addEventListener("click", () => work(control, value));
    return button;
  });
}

/**
 * @param {HTMLInputElement | HTMLSelectElement} control
 * @param {string | undefined} value
 */
function work(control, value) {
  control.closest("details")?.setAttribute("open", "");
  control.focus();
  if (control.type === "checkbox") return control.click();
  if (!value) return;
  const kept = control instanceof HTMLInputElement && control.type === "text" && control.value ? `${control.value}, ` : "";
  control.value = kept + value.replace("...", "");
  control.dispatchEvent(new Event("input", { bubbles: true }));
}
