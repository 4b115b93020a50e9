/** The table of all drawings. */
class IndexView {
  constructor(root) {
    this.root = root;
    this.rows = all(root, "tbody tr");
    [this.search, this.ruleFilter, this.unsigned] = [".search", ".rule-filter", ".unsigned"].map((name) =>
      root.querySelector(name),
    );
    this.hasStatus = toggles(all(root, ".tile"), "status", () => this.filter());
    for (const input of [this.search, this.ruleFilter, this.unsigned]) input.addEventListener("input", () => this.filter());
    root.querySelector("tbody").addEventListener("click", (event) => {
      if (!event.target.closest("a") && getSelection().isCollapsed) event.target.closest("tr").querySelector("a")?.click();
    });
  }

  /** Shows each drawing's sign-off, and how far its findings are decided. */
  refresh() {
    const cells = all(this.root, ".decision");
    for (const cell of cells) {
      const state = record.state(record.drawings.get(cell.parentNode.dataset.name));
      cell.dataset.decision = state.standing;
      cell.replaceChildren(element("p", {}, signOffLine(state)), element("p", { className: "detail" }, progressText(state)));
    }
    const having = (...standings) => cells.filter((cell) => standings.includes(cell.dataset.decision)).length;
    const lapsed = having("lapsed") ? `, ${having("lapsed")} lapsed` : "";
    this.root.querySelector(".signed").textContent = `${having("approve", "return")} of ${cells.length} signed off${lapsed}.`;
    const strays = record.unmatchedSignOffs();
    const list = this.root.querySelector(".unmatched");
    list.hidden = !strays.length;
    list.querySelector("ul").replaceChildren(...strays.map((entry) => element("li", {}, entryText(entry))));
    showSaving(this.root);
    this.filter();
  }

  filter() {
    const matches = searchFor(this.search.value);
    const rule = this.ruleFilter.value;
    for (const row of this.rows) {
      const hasRule = !rule || row.dataset.rules.split(" ").includes(rule);
      const isOpen = !this.unsigned.checked || !row.querySelector("[data-decision=approve], [data-decision=return]");
      row.hidden = !(this.hasStatus(row.dataset.status) && hasRule && isOpen && matches(row));
    }
    this.root.querySelector(".no-match").hidden = this.rows.some((row) => !row.hidden);
  }

  keys(focused) {
    const step = (by) => () => neighbour(all(this.root, "tbody tr:not([hidden]) a"), focused, by)?.focus();
    if (focused === this.search) return { Enter: step(1), ArrowDown: step(1) };
    if (focused.matches("select")) return {};
    return { ArrowDown: step(1), ArrowUp: step(-1), j: step(1), k: step(-1), "/": () => this.search.focus() };
  }
}
