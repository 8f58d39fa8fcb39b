const map = document.getElementById("map");
const all = (selector) => [...document.querySelectorAll(selector)];
const whole = map.getAttribute("viewBox").split(" ").map(Number);
const names = all("#map text").map((text) => {
  const { e: x, f: y } = text.parentNode.transform.baseVal[0].matrix;
  return { text, x, y, width: 7 * text.textContent.length + 10, tanker: text.closest("[data-tanker]") };
}).reverse();
let view = whole;
let drag = null;

// A name is shown where it covers no other. Depots and unserved stations come first.
function showNames(unit) {
  const taken = [];
  const picking = document.body.classList.contains("picking");
  const [middleX, middleY] = [view[0] + view[2] / 2, view[1] + view[3] / 2];
  for (const { text, x, y, width, tanker } of names) {
    const [across, top] = [(x - middleX) / unit, (y - middleY) / unit];
    const flipped = across + width > map.clientWidth / 2;
    const left = flipped ? across - width : across;
    text.classList.toggle("flipped", flipped);
    const inView = Math.abs(across) < map.clientWidth / 2 && Math.abs(top) < map.clientHeight / 2;
    const wanted = inView && taken.length < 60 && !(picking && tanker && !tanker.matches(".picked"));
    const shown = wanted && taken.every(([l, t, w]) => Math.abs(t - top) > 18 || left > l + w || l > left + width);
    if (shown) taken.push([left, top, width]);
    text.classList.toggle("shown", shown);
  }
}

function show(box) {
  view = box;
  map.setAttribute("viewBox", box.join(" "));
  const unit = Math.max(box[2] / map.clientWidth, box[3] / map.clientHeight);
  map.style.setProperty("--unit", unit);
  showNames(unit);
}

function zoom(factor, x = view[0] + view[2] / 2, y = view[1] + view[3] / 2) {
  const size = Math.max(view[2], view[3]) * factor;
  if (size < 100 || size > 1e6) return;
  show([x - (x - view[0]) * factor, y - (y - view[1]) * factor, view[2] * factor, view[3] * factor]);
}

function pick(number) {
  document.body.classList.toggle("picking", number !== "");
  for (const part of all("[data-tanker], [data-sheet]")) {
    part.classList.toggle("picked", (part.dataset.tanker ?? part.dataset.sheet) === number);
  }
  for (const button of all("[data-pick]")) button.ariaPressed = button.dataset.pick === number;
  if (number === "") return show(whole);
  const { x, y, width, height } = map.querySelector(".picked .route").getBBox();
  const margin = 0.12 * Math.max(width, height, 2000);
  show([x - margin, y - margin, width + 2 * margin, height + 2 * margin]);
}

const under = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(map.getScreenCTM().inverse());

map.addEventListener("wheel", (event) => {
  event.preventDefault();
  const { x, y } = under(event);
  zoom(event.deltaY > 0 ? 1.25 : 0.8, x, y);
}, { passive: false });
map.addEventListener("pointerdown", (event) => {
  drag = { grip: under(event), tanker: event.target.closest("[data-tanker]"), x: event.clientX, y: event.clientY };
  map.setPointerCapture(event.pointerId);
});
map.addEventListener("pointermove", (event) => {
  if (!drag) return;
  const { x, y } = under(event);
  show([view[0] + drag.grip.x - x, view[1] + drag.grip.y - y, view[2], view[3]]);
});
map.addEventListener("pointerup", (event) => {
  if (drag?.tanker && Math.hypot(event.clientX - drag.x, event.clientY - drag.y) < 4) pick(drag.tanker.dataset.tanker);
  drag = null;
});
map.addEventListener("pointercancel", () => { drag = null; });

for (const button of all("[data-zoom]")) button.onclick = () => +button.dataset.zoom ? zoom(+button.dataset.zoom) : show(whole);
for (const button of all("[data-pick]")) button.onclick = () => pick(button.dataset.pick);
for (const lane of all(".lane[data-tanker]")) lane.onclick = () => pick(lane.matches(".picked") ? "" : lane.dataset.tanker);
for (const button of all("#print, #print-changed")) {
  button.onclick = () => {
    if (button.id === "print-changed") pick("");
    document.body.classList.toggle("only-changed", button.id === "print-changed");
    print();
  };
}
addEventListener("afterprint", () => document.body.classList.remove("only-changed"));

// A day that nearly fits one page of A4 or Letter is printed smaller. A longer one takes more pages,
// since there must be room to sign.
document.body.classList.add("measuring");
const heights = all(".sheet").map((sheet) => [sheet, sheet.offsetHeight]);
for (const [sheet, height] of heights) {
  if (930 / height >= 0.5) sheet.style.setProperty("--zoom", Math.min(0.72, 930 / height));
}
document.body.classList.remove("measuring");

addEventListener("resize", () => show(view));
show(whole);
