// Puts replies on the page. Strings become text nodes; only the server's own MathML and SVG are parsed.

/** @import {Answer, Costs, Plot, Typeset} from "./api.js" */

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

/** @param {string} markup */
const parsed = (markup) => new DOMParser().parseFromString(markup, "application/xml").documentElement;

/**
 * Browsers do not break MathML into lines, so each term of the outermost sum becomes a formula of its own.
 * @param {string} mathml
 */
function terms(mathml) {
  const whole = parsed(mathml);
  /** @type {Node[]} */
  const pieces = [];
  for (const part of [...(whole.firstElementChild?.children ?? [])]) {
    const isBreak = part.matches("mo:not([form])") && "+−=≔".includes(part.textContent);
    // An operator that starts a formula would be spaced as a sign.
    if (isBreak) part.setAttribute("form", "infix");
    if (isBreak || !pieces.length) pieces.push(whole.cloneNode());
    pieces[pieces.length - 1].appendChild(part);
  }
  return element("span", "terms", ...pieces);
}

/** @param {Typeset | undefined} typeset */
const nodes = (typeset) => typeset?.parts.map((part) => ("mathml" in part ? terms(part.mathml) : part.words)) ?? [];

/** @param {Typeset | undefined} typeset */
const formula = (typeset) => element("div", "formula", ...nodes(typeset));

/** @param {string} words */
const hint = (words) => element("p", "hint", words[0].toUpperCase() + words.slice(1) + (/[.?]$/.test(words) ? "" : "."));

/**
 * @param {Answer} answer
 * @param {string} typed
 * @param {string} operation
 */
export function showAnswer({ reading, result, conditions = [], notes = [], stop, error, span }, typed, operation) {
  region("reading-row").hidden = !reading;
  region("reading").replaceChildren(...nodes(reading));
  region("result-row").hidden = !result;
  region("result").replaceChildren(...nodes(result));
  // Those of a solution are part of its line.
  const provisos = operation === "solve" ? [] : conditions;
  region("conditions").replaceChildren(...provisos.flatMap((part, index) => [index ? ", " : "provided that ", ...nodes(part)]));
  const remarks = stop === "timeout" ? [...notes, "Time ran out; this is the best result so far."] : notes;
  region("notes").replaceChildren(...remarks.map((note) => element("li", "", note)));
  region("error").replaceChildren(...(error ? [error] : []), ...(span ? [marked(typed, span)] : []));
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
export function showCosts({ costs = [], rows = [], error }) {
  if (error) return region("costs").replaceChildren(hint(error));
  const least = costs.map((_, column) => Math.min(...rows.map((row) => row.scores[column])));
  const headings = ["winner of", "form", ...costs].map((name) => element("th", "", name));
  const lines = rows.map(({ name, form, scores }) => {
    const cells = scores.map((score, column) => element("td", score === least[column] ? "least" : "", String(score)));
    return element("tr", "", element("th", "", name), element("td", "", formula(form)), ...cells);
  });
  const caption = hint("each cost’s best form, scored under every cost. Less is better");
  const head = element("thead", "", element("tr", "", ...headings));
  region("costs").replaceChildren(caption, element("div", "wide", element("table", "", head, element("tbody", "", ...lines))));
}

/** @param {Plot} reply */
export function showPlot({ svg, formula: drawn, roots = [], range = [], error = "" }) {
  ["from", "to"].forEach((id, end) => {
    find(id, HTMLInputElement).placeholder = svg ? String(Number(range[end].toPrecision(4))) : "";
  });
  if (!svg) return region("plot").replaceChildren(hint(error));
  const listed = roots.length > MOST_ROOTS_LISTED ? `${roots.length} are marked` : roots.map((root) => root.label).join(", ");
  region("plot").replaceChildren(formula(drawn), parsed(svg), element("p", "hint", `Roots in this range: ${listed || "none found"}`));
}
