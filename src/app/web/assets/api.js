// The server's JSON routes, which docs/interactive.md describes.

/**
 * @typedef {{text: string, latex: string, parts: ({words: string} | {mathml: string})[]}} Typeset
 * @typedef {{error?: string, span?: [number, number] | null, stop?: string | null}} Outcome
 * @typedef {{result: Typeset, rule: string, description: string}} Step
 * @typedef {Outcome & {reading?: Typeset, result?: Typeset, lines?: Typeset[], conditions?: Typeset[], notes?: string[], steps?: Step[]}} Answer
 * @typedef {Outcome & {costs?: string[], rows?: {name: string, form: Typeset, scores: number[]}[]}} Costs
 * @typedef {Outcome & {svg?: string, curves?: Typeset[], range?: number[], roots?: {label: string, curve: number}[]}} Plot
 * @typedef {{file: string, line: number | null, name: string | null, verdict: string, reason: string | null}} Finding
 * @typedef {Outcome & {findings?: Finding[]}} Check
 * @typedef {{operations: {name: string, label: string, for: boolean, at: boolean}[], costs: string[], notations: string[], efforts: string[], rules: Record<string, string>}} Setup
 */

/** @returns {Promise<Setup>} */
export async function fetchSetup() {
  return (await fetch("api/setup")).json();
}

/**
 * Keeps one part of the page in step with what is typed. One request is under way at a time, however fast the typing,
 * and only the reply to the latest question is shown.
 * @template {Outcome} Reply
 * @param {string} route
 * @param {HTMLElement} region Marked as busy while what it shows is out of date.
 * @param {(reply: Reply) => void} show
 * @returns {(question: object | null) => void} Null withdraws the last question.
 */
export function channel(route, region, show) {
  /** @type {string | null} */
  let wanted = null;
  let isAsking = false;

  return async (question) => {
    const body = question && JSON.stringify(question);
    if (body === wanted) return;
    wanted = body;
    if (isAsking) return;
    isAsking = true;
    region.ariaBusy = "true";
    try {
      for (let asked = null; wanted !== null && wanted !== asked; ) {
        asked = wanted;
        const reply = await post(route, asked);
        if (wanted === asked) show(reply);
      }
    } finally {
      isAsking = false;
      region.ariaBusy = "false";
    }
  };
}

/**
 * @param {string} route
 * @param {string} body
 */
async function post(route, body) {
  try {
    const response = await fetch(`api/${route}`, { method: "POST", headers: { "Content-Type": "application/json" }, body });
    return await response.json();
  } catch {
    return { error: "whittle does not answer. Is `whittle serve` still running?" };
  }
}
