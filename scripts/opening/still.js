// Makes a still of the opening screen, for the page to show until the app has loaded. The built app itself
// makes it, so nothing here knows what that screen holds. See style/start.css.
import { brief, panelMarkup } from "./canvas.js";
import { runApp } from "./run.js";

/** @typedef {import("./canvas.js").Panel} Panel */
/** @typedef {{marks: import("./canvas.js").Mark[], panels: Panel[], width: number, height: number}} Painting */

/** The sizes at which each chart is painted, since ticks and labels depend on the room. */
const WIDTHS = [340, 450, 740];
const [LOW, TALL] = [170, 330];

/** The style rules that show, of a chart's pictures, the one whose size is nearest. Later ones win. */
function choiceOfPicture() {
  const leastWidths = WIDTHS.map((width, index) => (index === 0 ? 0 : (width + (WIDTHS[index - 1] ?? 0)) / 2));
  const rooms = leastWidths.flatMap((width) => [0, (LOW + TALL) / 2].map((height) => `(min-width:${width}px) and (min-height:${height}px)`));
  const only = (/** @type {number} */ index) => `.still>:nth-child(n){display:none}.still>:nth-child(${index + 1}){display:block}`;
  // A browser without container queries gets the first.
  return only(0) + rooms.map((room, index) => `@container ${room}{${only(index)}}`).join("");
}

/** @param {Element} canvas @returns {Panel[]} */
function panelsOf(canvas) {
  const panels = canvas.getAttribute("data-panels");
  if (!panels) throw new Error("A chart on the opening screen was not painted. It must not wait for a worker or a download.");
  return panels.split(",").map((panel) => {
    const [left = 0, top = 0, right = 0, bottom = 0] = panel.split(" ").map(Number);
    return { left, top, right, bottom };
  });
}

/**
 * Where a panel lies in a chart of any size, as CSS. Margins are fixed and panels share the rest, so two heights tell all.
 * @param {number} index
 * @param {Painting} painting
 * @param {Painting} other The same chart at another height.
 */
function placeOf(index, painting, other) {
  const panel = painting.panels[index];
  const twin = other.panels[index];
  if (!panel || !twin) throw new Error("A chart on the opening screen has panels that depend on its height.");
  /** @param {(panel: Panel) => number} measure */
  const fluid = (measure) => {
    const growth = (measure(twin) - measure(panel)) / (other.height - painting.height);
    return `calc(${brief(100 * growth)}% + ${brief(measure(panel) - growth * painting.height)}px)`;
  };
  const margins = brief(painting.width - (panel.right - panel.left));
  return `left:${panel.left}px;width:calc(100% - ${margins}px);top:${fluid(({ top }) => top)};height:${fluid(({ top, bottom }) => bottom - top)}`;
}

/** @param {Painting} painting @param {Painting} other The same chart at another height. */
function pictureOf(painting, other) {
  /** @param {import("./canvas.js").Mark} mark */
  const home = ({ at: [, y] }) => Math.max(0, painting.panels.findLastIndex(({ top }) => top <= y + 1));
  const panels = painting.panels.map((panel, index) => {
    const marks = painting.marks.filter((mark) => home(mark) === index);
    return `<svg style="${placeOf(index, painting, other)}">${panelMarkup(marks, panel)}</svg>`;
  });
  return `<div>${panels.join("")}</div>`;
}

/** Each canvas's pictures, at every size. @param {Awaited<ReturnType<typeof runApp>>} app @param {Element[]} canvases */
async function picturesOf(app, canvases) {
  /** @param {number} width @param {number} height @returns {Promise<Painting[]>} */
  const paint = async (width, height) => {
    await app.resizeCharts(width, height);
    return canvases.map((canvas) => ({ marks: app.marksOn(canvas), panels: panelsOf(canvas), width, height }));
  };
  const pictures = canvases.map(() => "");
  for (const width of WIDTHS) {
    const lows = await paint(width, LOW);
    const talls = await paint(width, TALL);
    for (const [index, low] of lows.entries()) {
      const tall = talls[index] ?? low;
      pictures[index] += pictureOf(low, tall) + pictureOf(tall, low);
    }
  }
  return pictures;
}

/** A copy whose controls show their values and do nothing. Links still lead where they will. @param {Element} screen */
function frozen(screen) {
  for (const input of screen.querySelectorAll("input")) {
    input.setAttribute("value", input.value);
    input.toggleAttribute("checked", input.checked);
  }
  for (const box of screen.querySelectorAll("textarea")) box.textContent = box.value;
  for (const option of screen.querySelectorAll("option")) option.toggleAttribute("selected", option.selected);
  const copy = /** @type {Element} */ (screen.cloneNode(true));
  for (const control of copy.querySelectorAll("button, input, select, textarea")) control.setAttribute("disabled", "");
  // For a moment the live app is on the page too, with the same ids.
  for (const element of copy.querySelectorAll("*")) for (const name of ["id", "for", "tabindex"]) element.removeAttribute(name);
  for (const sentence of copy.querySelectorAll("[role=status]")) sentence.removeAttribute("role");
  for (const unseen of copy.querySelectorAll(".rest > *, dialog")) unseen.remove();
  return copy;
}

/** Takes out the style attributes, which the Content-Security-Policy forbids, and gives them as a sheet. @param {Element} screen */
function takeStyles(screen) {
  /** @type {string[]} */
  const styles = [];
  for (const element of screen.querySelectorAll("[style]")) {
    const style = element.getAttribute("style") ?? "";
    if (!styles.includes(style)) styles.push(style);
    element.removeAttribute("style");
    element.classList.add(`s${styles.indexOf(style)}`);
  }
  return styles.map((style, index) => `#opening .s${index}{${style}}`).join("");
}

/**
 * @param {string} folder The built app's.
 * @returns {Promise<{html: string, css: string}>}
 */
export async function makeStill(folder) {
  const app = await runApp(folder);
  try {
    const live = app.window.document.querySelector(".app");
    if (!live) throw new Error("The app did not start.");
    const canvases = [...live.querySelectorAll("canvas")].filter((canvas) => !canvas.closest(".rest"));
    const pictures = await picturesOf(app, canvases);
    const screen = frozen(live);
    for (const [index, canvas] of [...screen.querySelectorAll("canvas")].entries()) {
      const still = Object.assign(app.window.document.createElement("div"), { className: "still", innerHTML: pictures[index] });
      still.setAttribute("role", "img");
      still.setAttribute("aria-label", canvas.getAttribute("aria-label") ?? "");
      // What lies over a canvas is placed in pixels, which hold for one size only.
      canvas.closest(".area")?.replaceChildren(still);
    }
    const css = choiceOfPicture() + takeStyles(screen);
    return { html: screen.outerHTML.replaceAll(/<!--.*?-->/g, ""), css };
  } finally {
    app.window.close();
  }
}
