// Makes the book's explorers move and its exercises check answers, with no Python.
// The pictures and numbers were computed when the book was built: see book/_ext.
(() => {
  "use strict";

  const pictures = new URL("../_pictures/", document.currentScript.src);
  const phone = window.matchMedia("(max-width: 600px)");

  function make(tag, properties = {}, ...children) {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  }

  // Explorers

  function explorer(root) {
    const { inputs, frames } = JSON.parse(root.dataset.explorer);
    const image = root.querySelector(".humops-frame img") ?? make("img");
    const sentence = root.querySelector(".humops-frame p");
    const controls = inputs.map(control);
    const loaded = new Map(); // held, so that the browser keeps them at hand
    const address = (frame) => new URL(phone.matches ? frame.narrow : frame.wide, pictures).href;

    function show() {
      const frame = frames[controls.reduce((n, c) => n * c.count + c.position(), 0)];
      for (const each of controls) each.describe();
      image.hidden = !frame.wide;
      if (frame.wide) image.src = address(frame);
      image.alt = frame.alt;
      sentence.textContent = frame.sentence;
    }

    function loadAll() {
      for (const src of frames.filter((frame) => frame.wide).map(address)) {
        if (!loaded.has(src)) loaded.set(src, make("img", { src, fetchPriority: "low" }));
      }
    }

    const reset = make("button", { type: "reset" }, "Reset");
    const form = make("form", {}, ...controls.map((each) => each.view), reset);
    form.addEventListener("input", show);
    form.addEventListener("reset", () => setTimeout(show));
    form.addEventListener("submit", (event) => event.preventDefault());
    for (const first of ["pointerdown", "focusin"]) form.addEventListener(first, loadAll);
    phone.addEventListener("change", show);
    root.querySelector(".humops-frame").replaceChildren(image, sentence);
    root.querySelector(".humops-still").remove();
    root.prepend(form);
    show();
  }

  function control({ label, kind, words, start }) {
    const range = kind === "range";
    const input = range
      ? make("input", { type: "range", min: 0, max: words.length - 1, defaultValue: start })
      : make("input", { type: "checkbox", defaultChecked: start === 1 });
    const readout = make("b");
    const position = () => Number(range ? input.value : input.checked);
    const parts = range ? [make("span", {}, `${label}: `, readout), input] : [input, label];
    input.setAttribute("aria-label", label);
    return {
      view: make("label", { className: `humops-${kind}` }, ...parts),
      count: words.length,
      position,
      describe() {
        readout.textContent = words[position()];
        if (range) input.setAttribute("aria-valuetext", words[position()]);
      },
    };
  }

  // Exercises

  function exercise(root) {
    const data = JSON.parse(root.dataset.exercise);
    const input = make("input", { type: "text", size: 12, autocomplete: "off" });
    const verdict = make("p", { className: "humops-verdict", role: "status" });
    const label = make("label", {}, "Your answer ", input, ` ${data.unit} `);
    const form = make("form", {}, label, make("button", {}, "Check"));
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      verdict.textContent = check(parse(input.value), data);
      verdict.classList.toggle("humops-right", verdict.textContent.startsWith("Correct"));
    });
    root.append(form, verdict);
  }

  // Reads 1,234.5 and 1 234,5 alike. A comma before three digits marks thousands.
  function parse(text) {
    const plain = text.replace(/[\s%]/g, "").replace("\u2212", "-");
    const grouped = /^-?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(plain);
    return plain ? Number(grouped ? plain.replaceAll(",", "") : plain.replace(",", ".")) : NaN;
  }

  // Follows Exercise.check in humops_lite/teaching/exercise.py.
  function check(given, { right, tolerance, unit, mistakes }) {
    const near = (a, b) => Math.abs(a - b) <= tolerance;
    const write = (x) => x.toLocaleString("en-US", { maximumSignificantDigits: 6 });
    if (!Number.isFinite(given)) return `Give one finite number (${unit}).`;
    if (near(given, right)) return `Correct: ${write(right)} ${unit}.`;
    const message = `${write(given)} is too ${given > right ? "high" : "low"}.`;
    const [likely] = mistakes
      .filter(([value]) => near(given, value))
      .sort(([a], [b]) => Math.abs(given - a) - Math.abs(given - b));
    if (likely) return `${message} ${likely[1]}`;
    const scaled = [1e-3, 1e-2, 1e2, 1e3].some((factor) => near(given * factor, right));
    const wrongUnit = given !== 0 && scaled && tolerance < Math.abs(right);
    return wrongUnit ? `${message} Check the unit: ${unit}.` : message;
  }

  document.addEventListener("DOMContentLoaded", () => {
    document.querySelectorAll("[data-explorer]").forEach(explorer);
    document.querySelectorAll("[data-exercise]").forEach(exercise);
    document.documentElement.classList.add("humops-scripts");
  });
})();
