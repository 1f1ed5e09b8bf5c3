// Lights up what comes from a statement, and steps the run along the model.
// The page is complete without this script.

/** An automaton is drawn at no less than this part of its size, and scrolls instead. */
const SMALLEST_SCALE = 0.6;

/**
 * @param {ParentNode} root
 * @param {string} selector
 * @returns {(HTMLElement | SVGElement)[]}
 */
function all(root, selector) {
  return Array.from(root.querySelectorAll(selector));
}

/**
 * Gives the class to the elements that match, and takes it from all others under the root.
 * @param {ParentNode} root
 * @param {string} name
 * @param {string[]} selectors
 */
function mark(root, name, selectors) {
  for (const element of all(root, `.${name}`)) element.classList.remove(name);
  for (const element of selectors.flatMap((selector) => all(root, selector))) {
    element.classList.add(name);
  }
}

/**
 * @param {Event} event
 * @param {string} selector
 * @returns {HTMLElement | null} The nearest match around the event's target.
 */
function around(event, selector) {
  return event.target instanceof Element ? event.target.closest(selector) : null;
}

/**
 * Scrolls the element's own box, and never the page, until the element is in view.
 * @param {Element} element
 */
function reveal(element) {
  const box = element.closest(".scroll");
  if (!box) return;
  const [inner, outer] = [element.getBoundingClientRect(), box.getBoundingClientRect()];
  const left = outer.left + (parseFloat(getComputedStyle(box).scrollPaddingLeft) || 0);
  if (inner.left < left || inner.right > outer.right) {
    box.scrollLeft += (inner.left + inner.right - left - outer.right) / 2;
  }
  if (inner.top < outer.top || inner.bottom > outer.bottom) {
    box.scrollTop += (inner.top + inner.bottom - outer.top - outer.bottom) / 2;
  }
}

function enablePointing() {
  /** @type {string | undefined} */
  let kept;
  /** @param {Event} event */
  const pointedAt = (event) => around(event, "[data-from-statement]")?.dataset.fromStatement;
  /** @param {string | undefined} statement */
  const light = (statement) => {
    mark(document, "lit", statement === undefined ? [] : [`[data-statements~="${statement}"]`]);
  };
  /** @param {string | undefined} statement */
  const keep = (statement) => {
    kept = statement;
    mark(document, "kept", kept === undefined ? [] : [`[data-from-statement="${kept}"]`]);
    light(kept);
  };
  /** @param {Event} event */
  const toggle = (event) => {
    const statement = pointedAt(event);
    if (statement !== undefined) keep(statement === kept ? undefined : statement);
  };

  for (const row of all(document, "#formula [data-from-statement]")) row.tabIndex = 0;
  for (const kind of ["mouseover", "focusin"]) {
    document.addEventListener(kind, (event) => light(pointedAt(event) ?? kept));
  }
  document.addEventListener("click", toggle);
  document.addEventListener("keydown", (event) => {
    if (event.key === "Enter") toggle(event);
    if (event.key === "Escape") keep(undefined);
  });
}

/**
 * @param {HTMLElement | SVGElement} run
 * @param {GlobalEventHandlers} keyboard Where its keys work.
 */
function enableStepping(run, keyboard) {
  const steps = all(run, "[data-says]");
  const last = steps.length - 1;
  /** The position just read; -1 before the first. */
  let current = -1;
  /** @type {Record<string, () => number>} */
  const moves = {
    first: () => -1,
    back: () => Math.max(current - 1, -1),
    next: () => Math.min(current + 1, last),
    last: () => last,
  };
  /** @type {Record<string, string>} */
  const keys = { Home: "first", ArrowLeft: "back", ArrowRight: "next", End: "last" };

  /** @param {number} position */
  const show = (position) => {
    current = position;
    const { says, stepClass, stepFrom, stepTo } = steps[position]?.dataset ?? {};
    const state = `[data-state="${stepTo ?? steps[0]?.dataset.stepFrom}"]`;
    const arrow = `[data-from="${stepFrom}"][data-to="${stepTo}"]`;
    mark(run, "current", [`[data-position="${position}"]`, state, arrow]);
    mark(run, "in-class", [`[data-class="${stepClass}"]`]);
    run.classList.toggle("stepping", position >= 0);
    for (const status of all(run, ".status")) {
      status.textContent = says ?? "Before the first position.";
    }
    for (const button of all(run, "[data-move]")) {
      const target = moves[button.dataset.move ?? ""]?.();
      button.setAttribute("aria-disabled", String(target === position));
    }
    for (const element of all(run, state)) reveal(element);
    const column = steps[Math.max(position, 0)];
    if (column) reveal(column);
  };

  run.addEventListener("click", (event) => {
    const move = moves[around(event, "[data-move]")?.dataset.move ?? ""];
    const position = around(event, "[data-position]")?.dataset.position;
    if (move) show(move());
    else if (position !== undefined) show(Number(position));
  });
  keyboard.addEventListener("keydown", (event) => {
    const move = moves[keys[event.key] ?? ""];
    if (!move || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    // Outside the run, Home and End keep moving the page, and the arrows scroll a focused box.
    const { top, bottom } = run.getBoundingClientRect();
    const isInView = top < innerHeight && bottom > 0;
    const isFree = event.key.startsWith("Arrow") && isInView && !around(event, "div.scroll:focus");
    if (!isFree && !around(event, ".run")) return;
    event.preventDefault();
    show(move());
  });
  show(-1);
}

/**
 * Starts the figures under the root. The playground calls this for those that it adds later.
 * @param {ParentNode} root
 */
export function enliven(root) {
  for (const element of all(root, ".needs-script")) element.removeAttribute("hidden");
  for (const picture of all(root, ".automaton svg")) {
    picture.style.minWidth = `${SMALLEST_SCALE * Number(picture.getAttribute("width"))}px`;
  }
  for (const run of all(root, ".run")) enableStepping(run, root === document ? document : run);
}

enablePointing();
enliven(document);
