// The rule editor. Edits stay in the browser, and go to the server with each question.

/** @import {Check, Finding} from "./api.js" */
import { channel } from "./api.js";
import { recall, remember } from "./history.js";
import { element, find, region } from "./view.js";

const OWN_FILE = "my.rules";
const OWN_TEXT = `# Add rules here, or choose a file above.
#   name: left => right  if conditions
# ?a stands for any expression.
# Take the # off the last line,
# and type double(x) + x.

# doubling: double(?a) => 2*?a
`;

/** @type {Record<string, string>} */
const VERDICTS = {
  sound: "holds at every point tried",
  procedure: "calls a built-in procedure",
  untested: "could not be tested",
  faulty: "is false",
  warning: "may hold a slip",
};

/**
 * @param {Record<string, string>} builtIn Each file's text, by its name.
 * @param {() => void} onChange
 * @returns {Record<string, string>} The files that differ from their originals, kept up to date.
 */
export function startEditor(builtIn, onChange) {
  /** @type {Record<string, string>} */
  const originals = { [OWN_FILE]: OWN_TEXT, ...builtIn };
  const edits = recall("rules", /** @type {Record<string, string>} */ ({}));
  const chooser = find("rule-file", HTMLSelectElement);
  const text = find("rules", HTMLTextAreaElement);
  const restore = find("restore", HTMLButtonElement);
  const check = channel("check", region("findings"), showFindings);

  function open() {
    text.value = edits[chooser.value] ?? originals[chooser.value];
    refresh();
  }

  function refresh() {
    for (const option of chooser.options) option.text = option.value + (option.value in edits ? " (edited)" : "");
    restore.disabled = !(chooser.value in edits);
    check({ rules: edits });
  }

  function save() {
    if (text.value === (originals[chooser.value] ?? "")) delete edits[chooser.value];
    else edits[chooser.value] = text.value;
    remember("rules", edits);
    refresh();
    onChange();
  }

  /** @param {Check} reply */
  function showFindings({ findings = [], error }) {
    region("findings").replaceChildren(...(error ? [element("li", "unreadable", error)] : findings.map(describe)));
    region("rule-warning").hidden = !findings.some((finding) => finding.verdict === "faulty");
  }

  /** @param {Finding} finding */
  function describe({ file, line, name, verdict, reason }) {
    const place = element("button", "", line ? `${file}:${line}` : file);
    place.addEventListener("click", () => goTo(file, line ?? 1));
    return element("li", verdict, place, [name && `${name} ${VERDICTS[verdict]}`, reason].filter(Boolean).join(": "));
  }

  /**
   * @param {string} file
   * @param {number} line
   */
  function goTo(file, line) {
    chooser.value = file;
    open();
    const lines = text.value.split("\n").slice(0, line);
    const end = lines.join("\n").length;
    text.setSelectionRange(end - (lines.at(-1) ?? "").length, end);
    text.focus();
  }

  chooser.append(...Object.keys({ ...originals, ...edits }).map((name) => new Option(name, name)));
  chooser.addEventListener("change", open);
  text.addEventListener("input", save);
  restore.addEventListener("click", () => {
    if (!confirm(`Drop your changes to ${chooser.value}?`)) return;
    text.value = originals[chooser.value] ?? "";
    save();
    text.focus();
  });
  open();
  return edits;
}
