// Shows one step of the report at a time. Every step is in the page already, so nothing from a
// trace is ever run or turned into markup here.
"use strict";
const stepper = document.getElementById("stepper");
if (stepper) {
  const frames = [...stepper.querySelectorAll(".frame")];
  const control = (id) => document.getElementById(id);
  const indexOf = (step) => frames.findIndex((frame) => frame.dataset.step === step);
  const last = frames.length - 1;
  let current = indexOf(stepper.dataset.opening);

  const show = (index) => {
    frames[current].hidden = true;
    current = Math.max(0, Math.min(last, index));
    frames[current].hidden = false;
    control("slider").value = current;
    control("position").textContent = `step ${frames[current].dataset.step}`;
    control("first").disabled = control("previous").disabled = current === 0;
    control("last").disabled = control("next").disabled = current === last;
  };

  // A link to #step-7 opens that step.
  const follow = (hash) => {
    const index = indexOf(hash.replace("#step-", ""));
    if (index >= 0) {
      show(index);
      stepper.scrollIntoView();
    }
  };

  control("first").addEventListener("click", () => show(0));
  control("previous").addEventListener("click", () => show(current - 1));
  control("next").addEventListener("click", () => show(current + 1));
  control("last").addEventListener("click", () => show(last));
  control("slider").addEventListener("input", (event) => show(Number(event.target.value)));
  document.addEventListener("keydown", (event) => {
    const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (move && !(event.altKey || event.ctrlKey || event.metaKey || event.shiftKey)) {
      event.preventDefault();
      show(current + move);
    }
  });
  for (const link of document.querySelectorAll("a[href^='#step-']")) {
    link.addEventListener("click", () => follow(link.hash));
  }
  window.addEventListener("hashchange", () => follow(location.hash));

  stepper.querySelector("nav").hidden = false;
  show(current);
  follow(location.hash);
}
