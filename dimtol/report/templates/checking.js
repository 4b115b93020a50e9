/** What the checker does on a drawing's page: decides on findings, pins remarks, and signs off. */
class Checking {
  static QUESTIONS = {
    accept: ["Accept", "Why is it acceptable?", "Accept"],
    request: ["Ask for a change", "What should change?", "Ask for the change"],
    remark: ["Pin a remark", "Remark", "Pin the remark"],
  };
  static REMARK_VIEW = 0.01; // of the sheet's width: a remark is shown as a text of this height would be

  constructor(view, drawing) {
    Object.assign(this, { view, drawing, root: view.root });
    [this.checker, this.reason, this.problem, this.pinning] = [".checker", ".reason", ".sign-off .problem", ".pinning"].map(
      (selector) => this.root.querySelector(selector),
    );
    this.checker.value = checkerName.read();
    this.checker.addEventListener("input", () => checkerName.write(this.checker.value.trim()));
    this.pinning?.addEventListener("click", () => this.setPinning(!isPressed(this.pinning)));
    this.root.querySelector("aside").addEventListener("click", ({ target }) => {
      if (target.dataset.decision) this.signOff(target);
      else if (target.dataset.action) this.decide(target.dataset.action, target.closest(".row, .group"));
      else if (target.matches(".tick")) this.decide(target.checked ? "tick" : "reopen", target.closest(".row"));
    });
    this.show();
  }

  /** `holder` is a row, or a group whose rows that are shown and open are meant. */
  decide(action, holder) {
    if (action === "withdraw") return record.add(this.drawing, { action, remark: holder.dataset.remark });
    const findings = this.state.withFolded.filter(({ number, folded, entry }) => {
      const row = this.view.row(`f${folded ?? number}`);
      return row === holder || (holder.contains(row) && !row.hidden && !entry?.text);
    });
    const enter = (more) => record.add(this.drawing, ...findings.map(({ reference }) => ({ action, finding: reference, ...more })));
    const about = holder.matches(".row") ? holder.querySelector(".message").textContent : counted(findings.filter(({ folded }) => !folded).length, "finding");
    if (Checking.QUESTIONS[action]) this.ask(action, about, (text) => enter({ text }));
    else enter();
  }

  ask(action, about, answered) {
    const [title, question, verb] = Checking.QUESTIONS[action];
    const text = element("input", { autofocus: true, autocomplete: "off" });
    const name = element("input", { value: checkerName.read(), autocomplete: "name" });
    showForm(title, [element("p", { className: "detail" }, about), field(question, text), field("Checked by", name)], verb, () => {
      if (!text.value.trim()) throw new Error(action === "accept" ? "Give a reason." : "Enter a text.");
      if (!name.value.trim()) throw new Error("Enter your name.");
      checkerName.write((this.checker.value = name.value.trim()));
      answered(text.value.trim());
    });
  }

  /** A second click takes the sign-off back. */
  signOff(button) {
    const action = isPressed(button) ? "revoke" : button.dataset.decision;
    const [by, text] = [this.checker.value.trim(), this.reason.value.trim()];
    const errors = action === "approve" ? this.state.openErrors : 0;
    const refuse = (input, why) => {
      this.problem.textContent = why;
      input.focus();
    };
    if (!by) return refuse(this.checker, "Enter your name first.");
    if (errors && !text) return refuse(this.reason, `To approve over ${counted(errors, "open error")}, give a reason.`);
    this.problem.textContent = this.reason.value = "";
    const seen = this.drawing.findings.map(({ reference }) => reference.key);
    record.add(this.drawing, { action, by, text, ...(action === "approve" && { seen, open_errors: errors }) });
  }

  setPinning(on) {
    if (!this.pinning) return;
    press(this.pinning, on);
    this.pinning.textContent = on ? "Click on the sheet" : "Pin a remark";
  }

  /** Whether a click on the sheet was taken. The place is kept in the drawing's coordinates, for later revisions. */
  placeRemark(click) {
    if (!isPressed(this.pinning)) return false;
    this.setPinning(false);
    const { sheet } = this.view.viewer;
    const toScreen = DOMMatrix.fromMatrix(sheet.lastElementChild.getScreenCTM()).multiply(Checking.matrix(sheet));
    const { x, y } = toScreen.inverse().transformPoint({ x: click.clientX, y: click.clientY });
    const pin = { layout: sheet.dataset.layout, x: Number(x.toFixed(3)), y: Number(y.toFixed(3)) };
    this.ask("remark", "", (text) => {
      record.add(this.drawing, { action: "remark", text, pin });
      this.view.select(this.view.row(`r${this.state.remarks.length}`));
    });
    return true;
  }

  static matrix(sheet) {
    return new DOMMatrix(sheet.dataset.matrix.split(" ").map(Number));
  }

  show() {
    const state = (this.state = record.state(this.drawing));
    const standing = this.root.querySelector(".standing");
    standing.replaceChildren(signOffLine(state) || "Not signed off");
    standing.dataset.standing = state.standing;
    this.root.querySelector(".progress").textContent = progressText(state);
    this.reason.placeholder = state.openErrors ? "Reason" : "Remark";
    for (const button of all(this.root, "[data-decision]")) press(button, button.dataset.decision === state.standing);
    showSaving(this.root);
    const entries = state.entries.map(({ id }) => id).join();
    if (entries === this.shownEntries) return;
    this.shownEntries = entries;
    state.findings.forEach((finding) => this.showFinding(finding));
    this.showRemarks(state.remarks);
    this.root.querySelector(".history ol").replaceChildren(...state.entries.map((entry) => this.historyItem(entry)).reverse());
  }

  text(entry) {
    return entryText(entry) + (entry.sha256 === this.drawing.sha256 ? "" : " (earlier revision)");
  }

  showFinding({ number, entry }) {
    const row = this.view.row(`f${number}`);
    const isDone = Boolean(entry) && entry.action !== "request";
    row.dataset.verdict = entry?.action ?? "";
    row.classList.toggle("done", isDone);
    this.view.flag(`f${number}`, "done", isDone);
    Object.assign(row.querySelector(".tick"), { checked: Boolean(entry), disabled: Boolean(entry?.text) });
    Object.assign(row.querySelector(".verdict"), { hidden: !entry?.text, textContent: entry?.text ? this.text(entry) : "" });
  }

  showRemarks(remarks) {
    for (const mark of all(this.root, ".mark.remark")) mark.remove();
    const rows = remarks.map((remark, at) => {
      const withdraw = element("button", { className: "link" }, "Withdraw");
      withdraw.dataset.action = "withdraw";
      const body = [
        element("p", { className: "message" }, remark.text),
        element("p", { className: "detail" }, this.text({ ...remark, text: "" })),
        element("p", { className: "choices scripted-only" }, withdraw),
      ];
      const badge = element("span", { className: "badge" }, `R${at + 1}`);
      const row = element("div", { className: "row remark", tabIndex: 0 }, badge, element("div", { className: "body" }, ...body));
      Object.assign(row.dataset, { key: `r${at + 1}`, remark: remark.id });
      this.drawRemark(remark.pin, at + 1);
      return row;
    });
    const list = this.root.querySelector(".remarks");
    list.hidden = !rows.length;
    list.lastElementChild.replaceChildren(...rows);
  }

  /** An open ring, so that what it points at can be read. */
  drawRemark(pin, number) {
    const sheet = this.view.viewer.sheets.find((one) => one.dataset.layout === pin?.layout);
    if (!sheet) return;
    const { x, y } = Checking.matrix(sheet).transformPoint(pin);
    const size = sheet.style.getPropertyValue("--width") * Checking.REMARK_VIEW;
    sheet.lastElementChild.insertAdjacentHTML(
      "beforeend",
      `<g class="mark remark" data-key="r${number}" style="--text: ${size}"><polygon points="${x},${y} ${x + 1},${y + 1}"/>
        <g transform="translate(${x} ${y})"><g class="pin" style="--most: ${size / 10}">
          <circle r="14"/><text x="21" y="-18">R${number}</text></g></g></g>`,
    );
  }

  historyItem(entry) {
    const isSignOff = ["approve", "return"].includes(entry.action) && entry.sha256;
    const about = entry.finding ? entry.finding.message : isSignOff ? `SHA-256 ${entry.sha256}` : "";
    return element("li", {}, element("p", {}, this.text(entry)), element("p", { className: "detail" }, about));
  }
}
