/** One drawing: its lists, kept in step with its picture. */
class DrawingView {
  static PAN = 80; // pixels for each key press
  static MOST_UNFOLDED = 3; // findings of one rule, unless they are errors

  constructor(root) {
    this.root = root;
    this.search = root.querySelector(".search");
    this.groups = all(root, ".group");
    root.querySelector(".help").addEventListener("click", () => this.showKeys());
    this.viewer = new Viewer(root.querySelector(".viewer") ?? root, (key, event) => {
      if (!this.checking.placeRemark(event)) this.select(root.querySelector(`[data-panel].shown .row[data-key="${key}"]`) ?? this.row(key));
    });
    if (!this.search) return; // a file that was not read has no lists
    this.ruleFilter = root.querySelector(".rule-filter");
    this.hasSeverity = toggles(all(root, ".toggle"), "severity", () => this.filter());
    for (const input of [this.search, this.ruleFilter]) input?.addEventListener("input", () => this.filter());
    for (const tab of all(root, "button[data-tab]")) tab.addEventListener("click", () => this.openTab(tab.dataset.tab));
    for (const button of all(root, "[data-copy]")) button.addEventListener("click", () => this.showCopy(button.dataset.copy === "yes"));
    root.querySelector(".panels").addEventListener("click", (event) => this.clicked(event));
    for (const group of this.groups) group.open = group.matches(".error") || all(group, ".row").length <= DrawingView.MOST_UNFOLDED;
    for (const row of all(root, ".changes .row:is(.is-changed, .is-added)")) this.flag(row.dataset.key, "changed", true);
    this.openTab(root.dataset.tab);
    this.checking = new Checking(this, record.drawings.get(root.dataset.name));
  }

  refresh() {
    this.checking?.show();
  }

  showCopy(on) {
    this.root.classList.toggle("copy", on);
    for (const button of all(this.root, "[data-copy]")) press(button, (button.dataset.copy === "yes") === on);
  }

  /** Paper gets the whole sheet and every finding. */
  setPrinting(on) {
    if (on) this.folded ??= this.groups.filter((group) => !group.open);
    for (const group of this.folded ?? []) group.open = on;
    if (!on) this.folded = null;
    this.viewer.setPrinting(on);
  }

  row(key) {
    return this.root.querySelector(`.row[data-key="${key}"]`);
  }

  flag(key, name, on) {
    for (const mark of this.viewer.marks(key)) mark.classList.toggle(name, on);
  }

  openTab(name) {
    this.root.dataset.tab = name;
    for (const tab of all(this.root, "[role=tab]")) tab.setAttribute("aria-selected", tab.dataset.tab === name);
    for (const panel of all(this.root, "[data-panel]")) panel.classList.toggle("shown", panel.dataset.panel === name);
  }

  clicked(event) {
    const link = event.target.closest("a.rule");
    const row = event.target.closest(".row");
    if (link) {
      event.preventDefault();
      this.explain(link);
    } else if (row && !event.target.closest(".tick, .setting")) {
      const { show, place } = event.target.closest("button")?.dataset ?? {};
      this.reveal(show ? this.row(show) : row, place);
    }
  }

  select(row) {
    if (this.selected) {
      this.selected.removeAttribute("aria-current");
      this.flag(this.selected.dataset.key, "selected", false);
    }
    this.selected = row;
    if (!row) return;
    if (row.hidden) this.clearFilters();
    if (row.closest("details")) row.closest("details").open = true;
    row.setAttribute("aria-current", "true");
    this.flag(row.dataset.key, "selected", true);
    this.openTab(row.closest("[data-panel]").dataset.panel);
    row.focus({ preventScroll: true });
    row.scrollIntoView({ block: "nearest" });
  }

  reveal(row, place) {
    if (!row) return;
    this.select(row);
    this.viewer.show(row.dataset.key, place);
  }

  step(by) {
    this.reveal(neighbour(all(this.root, "[data-panel].shown .row:not([hidden])"), this.selected, by));
  }

  filter() {
    const matches = searchFor(this.search.value);
    const rule = this.ruleFilter?.value;
    const passes = ({ dataset }) => !dataset.rule || (this.hasSeverity(dataset.severity) && (!rule || dataset.rule.split(" ").includes(rule)));
    const hidden = new Set();
    for (const name of ["findings", "characteristics"]) {
      const panel = this.root.querySelector(`[data-panel=${name}]`);
      const rows = all(panel, ".row:not(.remark)");
      for (const row of rows) if ((row.hidden = !(passes(row) && matches(row)))) hidden.add(row.dataset.key);
      const shown = rows.filter((row) => !row.hidden).length;
      panel.querySelector(".no-match").hidden = shown > 0 || !rows.length;
      const count = shown < rows.length ? `${shown} of ${rows.length}` : shown;
      this.root.querySelector(`[role=tab][data-tab=${name}] span`).textContent = count;
    }
    for (const group of this.groups) {
      group.hidden = !group.querySelector(".row:not([hidden])");
      if (this.search.value || rule) group.open = true;
    }
    for (const mark of all(this.root, ".mark")) mark.classList.toggle("filtered", hidden.has(mark.dataset.key));
  }

  clearFilters() {
    for (const input of [this.search, this.ruleFilter]) if (input) input.value = "";
    for (const button of all(this.root, ".toggle")) press(button, false);
    this.filter();
  }

  explain(link) {
    if (link) showDialog(...this.root.querySelector(link.getAttribute("href")).cloneNode(true).children);
  }

  showKeys() {
    showDialog(this.root.querySelector("template.keys").content.cloneNode(true));
  }

  /** What each key does. `focused` is the element that has the keyboard. */
  keys(focused) {
    const follow = (relation) => () => this.root.querySelector(`a[rel=${relation}]`)?.click();
    const anywhere = { n: follow("next"), p: follow("prev"), i: follow("index"), "?": () => this.showKeys() };
    if (!this.search) return anywhere;
    const [next, previous] = [1, -1].map((by) => () => this.step(by));
    const pan = (x, y) => () => this.viewer.pan(x * DrawingView.PAN, y * DrawingView.PAN);
    const zoom = (how) => () => this.viewer.zoom(how);
    const clear = () => {
      this.select(null);
      this.checking.setPinning(false);
      this.clearFilters();
      focused.blur();
    };
    if (focused === this.search) return { Escape: clear, Enter: next, ArrowDown: next };
    if (focused.matches("input:not(.tick), select")) return {};
    return {
      ...anywhere,
      ...(focused.matches(".row") && { Enter: () => this.reveal(focused) }),
      ArrowDown: next,
      ArrowUp: previous,
      j: next,
      k: previous,
      x: () => this.selected?.querySelector(".tick")?.click(),
      a: () => this.selected?.querySelector("[data-action=accept]")?.click(),
      r: () => this.selected?.querySelector("[data-action=request]")?.click(),
      m: () => this.checking.setPinning(true),
      o: () => this.showCopy(!this.root.matches(".copy")),
      e: () => this.explain(this.selected?.querySelector("a.rule")),
      f: () => this.openTab("findings"),
      c: () => this.openTab("characteristics"),
      g: () => this.openTab("general"),
      "/": () => this.search.focus(),
      "+": zoom("in"),
      "=": zoom("in"),
      "-": zoom("out"),
      0: zoom("fit"),
      "Shift+ArrowLeft": pan(-1, 0),
      "Shift+ArrowRight": pan(1, 0),
      "Shift+ArrowUp": pan(0, -1),
      "Shift+ArrowDown": pan(0, 1),
      Escape: clear,
    };
  }
}
