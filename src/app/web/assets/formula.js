// Sets the server's formulas, in pieces that can be broken into lines. Browsers do not break MathML.

/** @import {Typeset} from "./api.js" */

const RELATIONS = ["=", "≔", "<", ">", "≤", "≥", "≠"];

/** @param {string} markup */
export const parsed = (markup) => new DOMParser().parseFromString(markup, "application/xml").documentElement;

/**
 * @param {string} className
 * @param {(Node | string)[]} children
 */
function span(className, ...children) {
  const made = Object.assign(document.createElement("span"), { className });
  made.append(...children);
  return made;
}

/**
 * Each term of the outermost sum becomes a formula of its own, and each member of a list a group of them.
 * A lone name stays with its `=`.
 * @param {string} mathml
 */
function members(mathml) {
  const whole = parsed(mathml);
  const groups = [span("terms")];
  for (const part of [...(whole.firstElementChild?.children ?? [])]) {
    const group = groups[groups.length - 1];
    const sign = part.matches("mo:not([form])") ? part.textContent : "";
    const isAfterName = group.childElementCount === 1 && group.children[0].childElementCount === 1;
    const isBreak = ["+", "−"].includes(sign) || (RELATIONS.includes(sign) && !isAfterName);
    // An operator that starts a formula would be spaced as a sign.
    if (isBreak) part.setAttribute("form", "infix");
    if (isBreak || !group.lastChild) group.append(whole.cloneNode());
    group.lastChild?.appendChild(part);
    if (sign === ",") {
      group.classList.add("listed");
      groups.push(span("terms"));
    }
  }
  return groups;
}

/**
 * A line may break before a sign such as ≈, and not after it.
 * @param {Typeset["parts"]} parts
 */
function phrase(parts) {
  /** @type {(Node | string)[]} */
  const made = [];
  for (const part of parts) {
    const last = made.at(-1);
    if ("words" in part) made.push(part.words);
    else if (typeof last !== "string" || !/^ ?[≈<>≤≥≠] ?$/.test(last)) made.push(...members(part.mathml));
    else made.splice(-1, 1, last.startsWith(" ") ? " " : "", span("signed", last.trimStart(), ...members(part.mathml)));
  }
  return span("phrase", ...made);
}

/**
 * A line breaks first before a word such as `or` and `if`, so that what follows it stays together.
 * @param {Typeset | undefined} typeset
 */
export function nodes(typeset) {
  /** @type {Typeset["parts"][]} */
  const phrases = [];
  for (const part of typeset?.parts ?? []) {
    const isJoint = "words" in part && /^ [a-z(]/.test(part.words);
    if (isJoint || !phrases.length) phrases.push([]);
    phrases[phrases.length - 1].push(isJoint ? { words: part.words.trimStart() } : part);
  }
  return phrases.flatMap((parts, index) => [index ? " " : "", phrase(parts)]);
}
