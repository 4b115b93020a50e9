// A page is one drawing, the index, or the index with each drawing in a template that the address calls up.
const indexRoot = document.querySelector(".index");
const index = indexRoot && new IndexView(indexRoot);
const drawingRoot = document.querySelector(".drawing");
const record = (indexRoot || drawingRoot) && new DecisionRecord(() => view.refresh());
let view = index ?? (drawingRoot && new DrawingView(drawingRoot));

function route() {
  if (view !== index) view.root.remove();
  const template = /^#drawing-\d+$/.test(location.hash) && document.querySelector(location.hash);
  indexRoot.hidden = Boolean(template);
  if (template) indexRoot.after(template.content.cloneNode(true));
  else index.refresh();
  view = template ? new DrawingView(document.querySelector(".drawing")) : index;
}

function pressed(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || document.querySelector("dialog[open]")) return;
  const name = event.shiftKey && event.key.startsWith("Arrow") ? `Shift+${event.key}` : event.key;
  const action = view.keys(document.activeElement)[name];
  if (!action) return;
  event.preventDefault();
  action();
}

/** In the app, its own script puts the form in place of this. */
let showSettings = () => showDialog(document.querySelector("#settings").content.cloneNode(true));

function clicked(event) {
  const on = (selector) => event.target.closest?.(selector);
  for (const menu of all(document, ".menu[open]")) if (on(".menu > summary")?.parentNode !== menu) menu.open = false;
  if (on(".print")) print();
  if (on("[data-record]")) recordMenu[on("[data-record]").dataset.record]();
  if (on(".setting")) {
    event.preventDefault();
    showSettings(on(".setting").dataset.setting);
  }
}

if (index) {
  route();
  addEventListener("hashchange", route);
}
if (view) {
  addEventListener("keydown", pressed);
  addEventListener("click", clicked);
  addEventListener("beforeprint", () => view.setPrinting?.(true));
  addEventListener("afterprint", () => view.setPrinting?.(false));
  for (const name of ["pageshow", "storage", "focus"]) addEventListener(name, () => record.update());
  if (appAddress) document.body.append(element("script", { type: "module", src: `${appAddress}static/in_review.js` }));
}
