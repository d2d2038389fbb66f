// Reads the controls, and asks the server whenever one of them changes.

/** @import {Answer, Typeset} from "./api.js" */
import { channel, fetchSetup } from "./api.js";
import { startEditor } from "./editor.js";
import { keepHistory } from "./history.js";
import { find, region, showAnswer, showCosts, showPlot, showSteps } from "./view.js";

/** @param {string} id */
const input = (id) => find(id, HTMLInputElement);
/** @param {string} name */
const panel = (name) => find(`${name}-panel`, HTMLDetailsElement);

const form = find("question", HTMLFormElement);
const cost = find("cost", HTMLSelectElement);

const setup = await fetchSetup();
for (const [index, { name, label }] of setup.operations.entries()) {
  const choice = Object.assign(document.createElement("input"), { type: "radio", name: "operation", value: name, checked: !index });
  region("operations").appendChild(document.createElement("label")).append(choice, label);
}
const operation = /** @type {RadioNodeList} */ (form.elements.namedItem("operation"));
const rules = startEditor(setup.rules, update);

/** @type {Typeset | undefined} */
let result;

const askAnswer = channel("answer", region("answer"), (/** @type {Answer} */ answer) => {
  result = answer.result;
  showAnswer(answer, input("formula").value, operation.value);
  region("copied").textContent = "";
  setAnswerShown(true);
  updatePanels();
});

const panels = {
  steps: channel("answer", region("steps"), showSteps),
  costs: channel("costs", region("costs"), showCosts),
  plot: channel("plot", region("plot"), showPlot),
};

function question() {
  return {
    formula: input("formula").value,
    operation: operation.value,
    cost: cost.value,
    for: input("for").value,
    at: input("at").value,
    assume: input("assume").value,
    complex: input("complex").checked,
    rules,
  };
}

function update() {
  const chosen = setup.operations.find(({ name }) => name === operation.value);
  region("for-option").hidden = !chosen?.for;
  region("at-option").hidden = !chosen?.at;
  const isBlank = !input("formula").value.trim();
  askAnswer(isBlank ? null : question());
  if (isBlank) {
    result = undefined;
    setAnswerShown(false);
    updatePanels();
  }
}

/** @param {boolean} isShown */
function setAnswerShown(isShown) {
  region("welcome").hidden = isShown;
  for (const part of [region("answer"), ...Object.keys(panels).map(panel)]) part.hidden = !isShown;
}

/** The slower views follow the answer, and only those that are open. */
function updatePanels() {
  const extras = { steps: { steps: true }, costs: {}, plot: { range: range(), width: region("plot").clientWidth || null } };
  for (const name of /** @type {const} */ (["steps", "costs", "plot"])) {
    const isWanted = panel(name).open && !panel(name).hidden;
    panels[name](isWanted ? { ...question(), ...extras[name] } : null);
  }
}

/** An end that is left empty stays where it was. */
function range() {
  const ends = [input("from"), input("to")];
  return ends.some((end) => end.value) ? ends.map((end) => Number(end.value || end.placeholder)) : null;
}

/** @param {"text" | "latex"} notation */
async function copy(notation) {
  try {
    await navigator.clipboard.writeText(result?.[notation] ?? "");
    region("copied").textContent = "Copied";
  } catch {
    region("copied").textContent = "The browser forbids copying";
  }
}

cost.append(...setup.costs.map((name) => new Option(name)));
keepHistory(input("formula"), update);
form.addEventListener("input", update);
form.addEventListener("submit", (event) => event.preventDefault());
for (const name of Object.keys(panels)) panel(name).addEventListener("toggle", updatePanels);
panel("plot").addEventListener("input", updatePanels);
addEventListener("resize", updatePanels);
region("copy-text").addEventListener("click", () => copy("text"));
region("copy-latex").addEventListener("click", () => copy("latex"));
for (const example of region("examples").querySelectorAll("button")) {
  example.addEventListener("click", () => {
    input("formula").value = example.textContent;
    operation.value = example.value;
    input("formula").focus();
    update();
  });
}
update();
