// Puts replies on the page. Strings become text nodes; only the server's own MathML and SVG are parsed.

/** @import {Answer, Costs, Plot, Typeset} from "./api.js" */
import { nodes, parsed } from "./formula.js";
import { withControls } from "./message.js";

const MOST_ROOTS_LISTED = 8;

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
export function find(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new TypeError(`the page lacks #${id}`);
  return found;
}

/** @param {string} id */
export const region = (id) => find(id, HTMLElement);

/**
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

/** @param {Typeset | undefined} typeset */
const formula = (typeset) => element("div", "formula", ...nodes(typeset));

/** @param {string} words */
const hint = (words) => element("p", "hint", ...withControls(words[0].toUpperCase() + words.slice(1) + (/[.?]$/.test(words) ? "" : ".")));

/**
 * @param {Answer} answer
 * @param {string} typed
 * @param {string} operation
 */
export function showAnswer({ reading, result, lines = [], conditions = [], notes = [], stop, error, span }, typed, operation) {
  region("reading-row").hidden = !reading;
  region("reading").replaceChildren(...nodes(reading));
  region("result-row").hidden = !result;
  region("result").replaceChildren(...lines.map((line) => element("div", "line", ...nodes(line))));
  region("result").classList.toggle("several", lines.length > 1);
  // Those of a solution are part of its line.
  const provisos = operation === "solve" ? [] : conditions;
  region("conditions").replaceChildren(...provisos.flatMap((part, index) => [index ? ", " : "provided that ", ...nodes(part)]));
  const remarks = stop === "timeout" ? [...notes, "Time ran out; this is the best result so far."] : notes;
  region("notes").replaceChildren(...remarks.map((note) => element("li", "", ...withControls(note))));
  region("error").replaceChildren(...(error ? withControls(error) : []), ...(span ? [marked(typed, span)] : []));
}

/**
 * @param {string} typed
 * @param {[number, number]} span
 */
function marked(typed, [start, end]) {
  const slice = (/** @type {number} */ from, to = Infinity) => [...typed].slice(from, to).join("");
  return element("code", "", slice(0, start), element("mark", "", slice(start, end) || " "), slice(end));
}

/** @param {Answer} answer */
export function showSteps({ steps = [], error }) {
  const items = steps.map(({ result, rule, description }) => {
    const reason = element("span", "hint", description, ...(rule ? [" ", element("code", "", rule)] : []));
    return element("li", "", formula(result), reason);
  });
  region("steps").replaceChildren(items.length > 1 ? element("ol", "", ...items) : hint(error ?? "there are no steps to take"));
}

/** @param {Costs} reply */
export function showCosts({ costs = [], rows = [] }) {
  const least = costs.map((_, column) => Math.min(...rows.map((row) => row.scores[column])));
  const headings = ["winner of", "form", ...costs].map((name) => element("th", "", name));
  const different = rows.filter((row) => row === rows.find(({ form }) => form.text === row.form.text));
  const lines = different.map(({ form, scores }) => {
    const name = rows.flatMap((row) => (row.form.text === form.text ? [row.name] : [])).join(", ");
    const cells = scores.map((score, column) => element("td", score === least[column] ? "least" : "", String(score)));
    return element("tr", "", element("th", "", name), element("td", "", formula(form)), ...cells);
  });
  const caption = hint("each cost’s best form, scored under every cost. Less is better");
  const head = element("thead", "", element("tr", "", ...headings));
  region("costs").replaceChildren(caption, element("div", "wide", element("table", "", head, element("tbody", "", ...lines))));
}

/** @param {Plot} reply */
export function showPlot({ svg, curves = [], roots = [], range = [], error = "" }) {
  ["start", "end"].forEach((id, end) => {
    find(id, HTMLInputElement).placeholder = svg ? String(Number(range[end].toPrecision(4))) : "";
  });
  if (!svg) return region("plot").replaceChildren(hint(error));
  const listed = curves.map((curve, index) => {
    const labels = roots.filter((root) => root.curve === index).map((root) => root.label);
    const list = labels.length > MOST_ROOTS_LISTED ? `${labels.length} are marked` : labels.join(", ") || "none found";
    return element("p", "hint", "Roots ", ...(curves.length > 1 ? ["of ", ...nodes(curve), " "] : []), `in this range: ${list}`);
  });
  // Several curves are named in the picture's own legend.
  region("plot").replaceChildren(...(curves.length > 1 ? [] : curves.map(formula)), parsed(svg), ...listed);
}
