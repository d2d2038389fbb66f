// Reads the controls, and asks the server whenever one of them changes.

/** @import {Answer, Costs, Plot} from "./api.js" */
import { readAddress, writeAddress } from "./address.js";
import { channel, fetchSetup } from "./api.js";
import { startEditor } from "./editor.js";
import { keepHistory } from "./history.js";
import { element, find, region, showAnswer, showCosts, showPlot, showSteps } from "./view.js";

/** @param {string} id */
const input = (id) => find(id, HTMLInputElement);
/** @param {string} name */
const panel = (name) => find(`${name}-panel`, HTMLDetailsElement);

const form = find("question", HTMLFormElement);
/** @param {string} name */
const control = (name) => /** @type {HTMLInputElement} */ (form.elements.namedItem(name));

const setup = await fetchSetup();
for (const [index, { name, label }] of setup.operations.entries()) {
  const choice = Object.assign(document.createElement("input"), { type: "radio", name: "operation", value: name, defaultChecked: !index });
  region("operations").append(element("label", "", choice, label));
}
offer("cost", setup.costs, "readable");
offer("from", setup.notations, "text");
offer("effort", setup.efforts, "normal");
const rules = startEditor(setup.rules, update);

/** @type {Answer | undefined} */
let answer;
/** @type {{costs?: string, plot?: string}} */
const errors = {};

const askAnswer = channel("answer", region("answer"), (/** @type {Answer} */ reply) => {
  answer = reply;
  // The editor says what is wrong with a rule, and where.
  const isOfRule = Object.keys(rules).some((file) => reply.error?.startsWith(`${file}:`));
  const shown = isOfRule ? { error: "An edited rule cannot be used. See under Rules." } : reply;
  showAnswer(shown, input("formula").value, control("operation").value);
  region("copied").textContent = "";
  updatePanels();
});

const panels = {
  steps: channel("answer", region("steps"), showSteps),
  costs: channel("costs", region("costs"), (/** @type {Costs} */ reply) => {
    errors.costs = reply.error;
    showCosts(reply);
    hidePanels();
  }),
  plot: channel("plot", region("plot"), (/** @type {Plot} */ reply) => {
    errors.plot = reply.error;
    showPlot(reply);
    hidePanels();
  }),
};

/**
 * @param {string} name
 * @param {string[]} choices
 * @param {string} usual
 */
function offer(name, choices, usual) {
  control(name).append(...choices.map((choice) => new Option(choice, choice, choice === usual, choice === usual)));
}

function question() {
  const texts = ["formula", "operation", "for", "at", "assume", "from", "cost", "effort", "symbols"];
  const digits = control("digits").value;
  return {
    ...Object.fromEntries(texts.map((name) => [name, control(name).value])),
    ...Object.fromEntries(["letters", "complex", "log10"].map((name) => [name, control(name).checked])),
    // The server says which numbers will do, but reads only whole ones.
    digits: digits ? Math.min(Math.max(Math.round(Number(digits)), 0), 1e9) : null,
    rules,
  };
}

function update() {
  writeAddress(form);
  const chosen = setup.operations.find(({ name }) => name === control("operation").value);
  region("for-option").hidden = !chosen?.for;
  region("at-option").hidden = !chosen?.at;
  const isBlank = !input("formula").value.trim();
  askAnswer(isBlank ? null : question());
  if (isBlank) {
    answer = undefined;
    updatePanels();
  }
}

/** The panels that may have something to add to the answer. An equation that cannot be solved can still be drawn. */
function relevantPanels() {
  const isAnswered = Boolean(answer?.result);
  return { steps: isAnswered, costs: isAnswered, plot: Boolean(answer?.reading) };
}

/** An error is shown once, with the answer. */
function hidePanels() {
  const { steps, costs, plot } = relevantPanels();
  region("answer").hidden = !answer;
  panel("steps").hidden = !steps;
  panel("costs").hidden = !costs || Boolean(errors.costs);
  panel("plot").hidden = !plot || Boolean(errors.plot && answer?.error && !range());
  region("plot").hidden = Boolean(errors.plot) && errors.plot === answer?.error;
}

/** The slower views follow the answer, and only those that are open. */
function updatePanels() {
  hidePanels();
  // The editor is as wide as the plot, which may be hidden.
  const extras = { steps: { steps: true }, costs: {}, plot: { range: range(), width: region("rules").offsetWidth || null } };
  for (const name of /** @type {const} */ (["steps", "costs", "plot"])) {
    const isWanted = panel(name).open && relevantPanels()[name];
    panels[name](isWanted ? { ...question(), ...extras[name] } : null);
  }
}

/** An end that is left empty stays where it was. */
function range() {
  const ends = [input("start"), input("end")];
  return ends.some((end) => end.value) ? ends.map((end) => Number(end.value || end.placeholder)) : null;
}

/** @param {"text" | "latex"} notation */
async function copy(notation) {
  try {
    await navigator.clipboard.writeText(answer?.result?.[notation] ?? "");
    region("copied").textContent = "Copied";
  } catch {
    region("copied").textContent = "The browser forbids copying";
  }
}

function followAddress() {
  readAddress(form);
  update();
}

keepHistory(input("formula"), update);
form.addEventListener("input", update);
form.addEventListener("submit", (event) => event.preventDefault());
for (const name of Object.keys(panels)) panel(name).addEventListener("toggle", updatePanels);
panel("plot").addEventListener("input", () => {
  writeAddress(form);
  updatePanels();
});
addEventListener("resize", updatePanels);
addEventListener("hashchange", followAddress);
region("copy-text").addEventListener("click", () => copy("text"));
region("copy-latex").addEventListener("click", () => copy("latex"));
for (const example of region("examples").querySelectorAll("button")) {
  const values = { formula: example.textContent, operation: example.value, ...example.dataset };
  // An example is a new address, so that Back returns to what was typed.
  example.addEventListener("click", () => {
    location.hash = new URLSearchParams(values).toString();
    scrollTo(0, 0);
  });
  example.dataset.label = example.value === "convert" ? "Plot" : setup.operations.find(({ name }) => name === example.value)?.label;
}
followAddress();
