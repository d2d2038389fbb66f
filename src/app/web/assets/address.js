// Keeps the controls in the address, after the #, so that a question survives a reload and can be shared.

/** @typedef {HTMLInputElement | HTMLSelectElement} Control */

/** @param {HTMLFormElement} form */
const controls = (form) => /** @type {Control[]} */ ([...form.elements].filter((control) => control.hasAttribute("name")));

/** @param {HTMLInputElement} control */
const isSwitch = (control) => control.type === "checkbox" || control.type === "radio";

/** @param {Control} control */
function isChanged(control) {
  if (control instanceof HTMLSelectElement) return !control.selectedOptions[0]?.defaultSelected;
  return isSwitch(control) ? control.checked && !control.defaultChecked : control.value !== "";
}

/**
 * Only what differs from a fresh page is written.
 * @param {HTMLFormElement} form
 */
export function writeAddress(form) {
  const pairs = controls(form).filter(isChanged).map(({ name, value }) => [name, value]);
  const address = new URL(location.href);
  address.hash = new URLSearchParams(pairs).toString();
  try {
    history.replaceState(null, "", address);
  } catch {
    // Safari refuses a hundred changes in quick succession. The next one catches up.
  }
}

/**
 * A value that a control does not offer is passed over.
 * @param {HTMLFormElement} form
 */
export function readAddress(form) {
  const values = new URLSearchParams(location.hash.slice(1));
  form.reset();
  for (const control of controls(form)) {
    const value = values.get(control.name);
    if (value === null) continue;
    if (control instanceof HTMLSelectElement) {
      for (const option of control.options) option.selected ||= option.value === value;
    } else if (isSwitch(control)) control.checked ||= control.value === value;
    else control.value = value;
    if (isChanged(control)) control.closest("details")?.setAttribute("open", "");
  }
}
