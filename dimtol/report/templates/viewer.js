/** The pictures of one drawing, with pan and zoom. */
class Viewer {
  static STEP = 1.5;
  static MOST_ZOOM = 400;
  static READABLE = 13; // pixels of text height at which a selection is shown
  static DRAG = 4; // pixels that make a press a drag and no click

  constructor(root, picked) {
    this.sheets = all(root, ".sheet");
    this.tabs = all(root, ".layouts button");
    this.notes = all(root, ".cropped");
    this.pointers = new Map();
    this.tabs.forEach((tab, at) => tab.addEventListener("click", () => this.open(this.sheets[at])));
    for (const button of all(root, "[data-zoom]")) button.addEventListener("click", () => this.zoom(button.dataset.zoom));
    for (const sheet of this.sheets) this.listen(sheet, picked);
    const home = (sheet) => sheet.dataset.view ?? sheet.firstElementChild.getAttribute("viewBox");
    this.homes = new Map(this.sheets.map((sheet) => [sheet, home(sheet)]));
    const size = ({ firstElementChild: { viewBox } }) => [viewBox.baseVal.width, viewBox.baseVal.height];
    this.sizes = new Map(this.sheets.map((sheet) => [sheet, size(sheet)]));
    if (!this.sheets.length) return;
    this.open(this.sheets[0]);
    new ResizeObserver(() => this.refresh()).observe(root);
  }

  listen(sheet, picked) {
    const lift = (event) => this.pointers.delete(event.pointerId);
    sheet.addEventListener("pointerdown", (event) => {
      this.pointers.set(event.pointerId, event);
      this.travelled = 0;
    });
    sheet.addEventListener("pointermove", (event) => this.drag(event));
    for (const name of ["pointerup", "pointercancel", "pointerleave"]) sheet.addEventListener(name, lift);
    sheet.addEventListener("click", (event) => {
      if (!(this.travelled > Viewer.DRAG)) picked(event.target.closest(".mark")?.dataset.key, event);
      this.travelled = 0;
    });
    sheet.addEventListener("dblclick", (event) => this.zoomAt(2, event));
    const wheel = (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1);
      this.zoomAt(Viewer.STEP ** (-Math.max(-200, Math.min(200, pixels)) / 150), event);
    };
    sheet.addEventListener("wheel", wheel, { passive: false });
  }

  /** One pointer moves the sheet; two also pinch it. */
  drag(event) {
    const last = this.pointers.get(event.pointerId);
    if (!last) return;
    this.pointers.set(event.pointerId, event);
    const [dx, dy] = [event.clientX - last.clientX, event.clientY - last.clientY];
    this.travelled += Math.hypot(dx, dy);
    if (this.travelled > Viewer.DRAG) this.sheet.setPointerCapture(event.pointerId);
    const other = [...this.pointers.values()].find((pointer) => pointer !== event);
    const gap = (pointer) => Math.hypot(pointer.clientX - other.clientX, pointer.clientY - other.clientY) || 1;
    if (other) this.zoomAt(gap(event) / gap(last), other);
    else this.pan(-dx, -dy);
  }

  open(sheet) {
    this.sheet = sheet;
    this.sheets.forEach((one) => one.classList.toggle("shown", one === sheet));
    for (const note of this.notes) note.hidden = note.dataset.layout !== sheet.dataset.layout;
    this.tabs.forEach((tab, at) => press(tab, this.sheets[at] === sheet));
    this.fit();
  }

  /** `scale` is in picture units for each pixel; `x` and `y` are the point in the middle. */
  fit() {
    this.move(...this.framing(this.home()));
    Object.assign(this, { whole: this.scale, isWhole: true });
  }

  framing([left, top, width, height]) {
    const scale = Math.max(width / (this.sheet.clientWidth || 1), height / (this.sheet.clientHeight || 1));
    return [left + width / 2, top + height / 2, scale];
  }

  move(x, y, scale) {
    Object.assign(this, { x, y, scale, isWhole: false });
    this.draw();
  }

  draw() {
    const [width, height] = [this.sheet.clientWidth * this.scale, this.sheet.clientHeight * this.scale];
    this.setViewBox(this.sheet, `${this.x - width / 2} ${this.y - height / 2} ${width} ${height}`);
    this.sheet.style.setProperty("--pixel", this.scale);
  }

  setViewBox(sheet, box) {
    for (const svg of sheet.children) svg.setAttribute("viewBox", box);
  }

  pan(dx, dy) {
    if (this.sheet) this.move(this.x + dx * this.scale, this.y + dy * this.scale, this.scale);
  }

  zoom(how) {
    if (!this.sheet) return;
    if (how === "fit") this.fit();
    else if (how === "all") this.move(...this.framing([0, 0, ...this.sizes.get(this.sheet)]));
    else this.zoomAt(how === "in" ? Viewer.STEP : 1 / Viewer.STEP);
  }

  /** The point under the pointer stays where it is. */
  zoomAt(factor, pointer) {
    const box = this.sheet.getBoundingClientRect();
    const dx = pointer ? pointer.clientX - box.left - box.width / 2 : 0;
    const dy = pointer ? pointer.clientY - box.top - box.height / 2 : 0;
    const scale = Math.min(Math.max(this.scale / factor, this.whole / Viewer.MOST_ZOOM), this.whole * 8);
    this.move(this.x + dx * (this.scale - scale), this.y + dy * (this.scale - scale), scale);
  }

  marks(key, root = this.sheet?.parentNode) {
    return root && key ? all(root, `.mark[data-key="${key}"]`) : [];
  }

  /** Brings a row's marks, or one of them, to the middle, large enough to read. */
  show(key, place) {
    const on = (sheet) => this.marks(key, sheet).filter((mark) => place === undefined || mark.dataset.place === place);
    const sheet = this.sheet && [this.sheet, ...this.sheets].find((one) => on(one).length);
    if (!sheet) return;
    if (sheet !== this.sheet) this.open(sheet);
    const boxes = on(sheet).map((mark) => mark.firstElementChild.getBBox());
    const [left, top] = ["x", "y"].map((axis) => Math.min(...boxes.map((box) => box[axis])));
    const width = Math.max(...boxes.map((box) => box.x + box.width)) - left;
    const height = Math.max(...boxes.map((box) => box.y + box.height)) - top;
    const readable = on(sheet)[0].style.getPropertyValue("--text") / Viewer.READABLE;
    const fitting = 1.25 * Math.max(width / sheet.clientWidth, height / sheet.clientHeight);
    const scale = Math.max(Math.min(readable, this.whole), fitting);
    // The view stops at the sheet's edge, unless the marks lie beyond it.
    const middle = (start, length, edge, side, pixels) => {
      if (start < edge || start + length > edge + side) return start + length / 2;
      const half = Math.min(pixels * scale, side) / 2;
      return Math.min(Math.max(start + length / 2, edge + half), edge + side - half);
    };
    const home = this.home();
    const x = middle(left, width, home[0], home[2], sheet.clientWidth);
    this.move(x, middle(top, height, home[1], home[3], sheet.clientHeight), scale);
  }

  /** Left, top, width and height of what the sheet opens on. */
  home() {
    return this.homes.get(this.sheet).split(" ").map(Number);
  }

  /** Paper gets the whole of each sheet. */
  setPrinting(on) {
    this.isPrinting = on;
    this.refresh();
  }

  refresh() {
    if (this.isPrinting) for (const [sheet, home] of this.homes) this.setViewBox(sheet, home);
    else if (this.isWhole) this.fit();
    else if (this.sheet) this.draw();
  }
}
