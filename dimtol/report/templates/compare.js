/** One revision's pictures. Moving them moves those of the other revision. */
class Pane extends Viewer {
  /** A point and a length of the sheet that are the same on the other pane's. */
  pivot() {
    const [x, y, unit] = this.sheet.dataset.pivot.split(" ").map(Number);
    return { x, y, unit, ...(this.met?.sheet === this.sheet && this.met) };
  }

  move(x, y, scale) {
    super.move(x, y, scale);
    const other = this.other;
    if (!other?.sheet || this.isLed) return;
    const [here, there] = [this.pivot(), other.pivot()];
    const ratio = there.unit / here.unit;
    other.led(() => other.move(there.x + (x - here.x) * ratio, there.y + (y - here.y) * ratio, scale * ratio));
  }

  led(action) {
    this.isLed = true;
    action();
    this.isLed = false;
  }

  open(sheet) {
    const twin = this.other?.sheets.find((one) => one.dataset.layout === sheet.dataset.layout);
    if (twin && twin !== this.other.sheet && !this.isLed) this.other.led(() => this.other.open(twin));
    super.open(sheet);
  }

  fit() {
    if (!this.isLed) for (const pane of [this, this.other ?? this]) pane.met = null;
    super.fit();
  }

  /** From now on the panes agree on this mark, wherever its view has gone. */
  meetAt(key) {
    const box = this.sheet && this.marks(key, this.sheet)[0]?.firstElementChild.getBBox();
    this.met = box && { sheet: this.sheet, x: box.x + box.width / 2, y: box.y + box.height / 2 };
    return Boolean(box);
  }
}

/** The old and the new revision of one drawing, with the list of changes. */
class Pair {
  constructor(root) {
    this.root = root;
    this.panes = all(root, ".viewer").map((pane) => new Pane(pane, (key) => this.select(key, false)));
    const [old, now] = this.panes;
    [old.other, now.other] = [now, old];
    this.leader = now.sheet ? now : old;
    old.isWhole &&= !now.sheet;
    this.leader.zoom("fit");
    for (const row of all(root, ".row[data-key]")) row.addEventListener("click", () => this.select(row.dataset.key, true));
  }

  select(key, goThere) {
    for (const mark of all(this.root, ".mark")) mark.classList.toggle("selected", mark.dataset.key === key);
    this.row = null;
    for (const row of all(this.root, ".row")) {
      if (key && row.dataset.key === key) this.row = row;
      row.toggleAttribute("aria-current", row === this.row);
    }
    this.row?.closest("details")?.setAttribute("open", "");
    this.row?.focus();
    if (!goThere) return;
    for (const pane of this.panes) pane.led(() => pane.show(key));
    if (this.panes.filter((pane) => pane.meetAt(key)).length === 2) this.leader.pan(0, 0);
    else for (const pane of this.panes) pane.met = null;
  }

  press(key) {
    const step = { ArrowDown: 1, j: 1, ArrowUp: -1, k: -1 }[key];
    const zoom = { "+": "in", "=": "in", "-": "out", 0: "fit" }[key];
    const rows = all(this.root, ".row[data-key]").filter((row) => !row.closest("details:not([open])"));
    if (step) this.select(neighbour(rows, this.row, step)?.dataset.key, true);
    else if (zoom) this.leader.zoom(zoom);
    else if (key === "Escape") this.select(undefined, false);
    else if (key === "Enter" && document.activeElement.matches(".row")) document.activeElement.click();
    else return false;
    return true;
  }
}

const pairs = new Map();
let shownPair = null;

function showPart() {
  const parts = all(document, ".part");
  const part = parts.find((one) => `#${one.id}` === location.hash) ?? parts[0];
  for (const one of parts) one.classList.toggle("shown", one === part);
  if (part.matches(".pair") && !pairs.has(part)) pairs.set(part, new Pair(part));
  shownPair = pairs.get(part);
}

addEventListener("hashchange", showPart);
addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey || event.altKey) && shownPair?.press(event.key)) event.preventDefault();
});
for (const [name, on] of [["beforeprint", true], ["afterprint", false]]) {
  addEventListener(name, () => pairs.forEach((pair) => pair.panes.forEach((pane) => pane.setPrinting(on))));
}
for (const row of all(document, "#index tbody tr")) row.addEventListener("click", () => row.querySelector("a")?.click());
showPart();
