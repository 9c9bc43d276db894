// Shows one step of the report at a time. Every step is in the page already, so nothing from a
// trace is ever run or turned into markup here.
"use strict";
const stepper = document.getElementById("stepper");
if (stepper) {
  const frames = [...stepper.querySelectorAll(".frame")];
  const steps = frames.map((frame) => Number(frame.dataset.step));
  const total = Number(stepper.dataset.total);
  const opening = steps.indexOf(Number(stepper.dataset.opening));
  const last = frames.length - 1;
  const control = (id) => document.getElementById(id);
  const written = (number) => number.toLocaleString("en");
  let current = opening;

  const show = (index) => {
    frames[current].hidden = true;
    current = Math.max(0, Math.min(last, index));
    frames[current].hidden = false;
    const position = `step ${written(steps[current])} of ${written(total)}`;
    control("slider").value = current;
    control("slider").setAttribute("aria-valuetext", position);
    control("position").textContent = position;
    control("absent").hidden = true;
    // A button that was really disabled would lose the focus.
    for (const id of ["first", "previous"]) control(id).setAttribute("aria-disabled", current === 0);
    for (const id of ["next", "last"]) control(id).setAttribute("aria-disabled", current === last);
  };

  // The address names the step on show, so that reload, Back and a copied link all work.
  const record = () => {
    const hash = `#step-${steps[current]}`;
    if (location.hash !== hash) history.pushState(null, "", hash);
  };

  const go = (index) => {
    show(index);
    record();
  };

  // A link to #step-7 opens that step. If the page does not hold it, then the nearest one.
  const follow = () => {
    const named = /^#step-(\d+)$/.exec(location.hash);
    if (!named) return show(opening);
    const wanted = Number(named[1]);
    const distances = steps.map((step) => Math.abs(step - wanted));
    show(distances.lastIndexOf(Math.min(...distances)));
    if (steps[current] !== wanted) {
      const exists = 1 <= wanted && wanted <= total;
      const why = exists
        ? `is not on this page. For it, audit again with --steps ${wanted}-${wanted}`
        : "is not in the trace";
      control("absent").textContent = `Step ${written(wanted)} ${why}. This is the nearest step.`;
      control("absent").hidden = false;
    }
    stepper.scrollIntoView();
  };

  control("first").addEventListener("click", () => go(0));
  control("previous").addEventListener("click", () => go(current - 1));
  control("next").addEventListener("click", () => go(current + 1));
  control("last").addEventListener("click", () => go(last));
  control("slider").addEventListener("input", (event) => show(Number(event.target.value)));
  control("slider").addEventListener("change", record);

  const moves = { ArrowLeft: -1, ArrowRight: 1, PageUp: -1, PageDown: 1 };
  const isOurs = (event) =>
    event.key in moves &&
    !(event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) &&
    !event.target.closest(".scroll"); // there the keys scroll the table
  document.addEventListener("keydown", (event) => {
    if (!isOurs(event)) return;
    event.preventDefault();
    show(current + moves[event.key]);
    if (!event.repeat) record(); // browsers limit how fast the address may change
    const { top, bottom } = stepper.getBoundingClientRect();
    if (bottom < 0 || top > innerHeight) stepper.scrollIntoView();
  });
  document.addEventListener("keyup", (event) => isOurs(event) && record());

  for (const link of document.querySelectorAll("a[href^='#step-']")) {
    link.addEventListener("click", () => {
      stepper.focus(); // so that the keys now step, also after a link in the table
      stepper.scrollIntoView();
    });
  }
  window.addEventListener("hashchange", follow);

  control("controls").hidden = false;
  follow();
}
