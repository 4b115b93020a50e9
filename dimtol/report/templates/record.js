/** The browser's storage. Where it refuses, values last as long as the page is open. */
const storage = {
  refused: new Map(),
  read(key) {
    try {
      return this.refused.get(key) ?? JSON.parse(localStorage.getItem(key));
    } catch {
      return null;
    }
  },
  write(key, value) {
    try {
      localStorage.setItem(key, JSON.stringify(value));
    } catch {
      this.refused.set(key, value);
    }
  },
  keys() {
    try {
      return Object.keys(localStorage);
    } catch {
      return [];
    }
  },
};

/** A cookie outlasts the app's port, which changes with each start. Pages that are files have no cookies. */
const checkerName = {
  read() {
    const cookie = appAddress && document.cookie.match(/\bdimtol_checker=([^;]*)/);
    return cookie ? decodeURIComponent(cookie[1]) : (storage.read("dimtol.1.checker")?.name ?? "");
  },
  write(name) {
    storage.write("dimtol.1.checker", { name });
    if (appAddress) document.cookie = `dimtol_checker=${encodeURIComponent(name)}; path=/; max-age=31536000; samesite=strict`;
  },
};

/**
 * The log of decisions, as in decisions.json. It is what the page was written with, or what the app has in the file,
 * joined with what this browser holds. Of the entries on one subject, the latest counts.
 */
class DecisionRecord {
  static VERSION = 1;
  static SAVED = "dimtol.2.saved"; // ids of the browser's entries that were saved to a file, or loaded from one
  static MATCHED = "dimtol.2.matched"; // keys of dimtol 0.1 that a page has found the drawing of

  constructor(changed) {
    const block = (name) => JSON.parse(document.getElementById(name).textContent);
    this.changed = changed;
    this.drawings = new Map(block("drawings").map((drawing) => [drawing.name, drawing]));
    this.setFiled(block("decisions").decisions);
    this.sending = Promise.resolve();
  }

  setFiled(entries) {
    this.filed = new Map();
    for (const entry of entries) this.filed.get(entry.drawing)?.push(entry) ?? this.filed.set(entry.drawing, [entry]);
  }

  /** A drawing's entries that only this browser has. */
  unfiled(drawing) {
    const known = new Set(this.filed.get(drawing.name)?.map((entry) => entry.id));
    const stored = drawing.stores.flatMap((store) => {
      const value = storage.read(store.key);
      return !value ? [] : Array.isArray(value) ? value : this.fromFirstFormat(store, value, drawing);
    });
    return stored.filter(({ id }) => !known.has(id) && known.add(id)).map((entry) => ({ ...entry, drawing: drawing.name }));
  }

  /** The pages of dimtol 0.1 stored the numbers of ticked findings, and a sign-off with its day. */
  fromFirstFormat(store, value, drawing) {
    const matched = storage.read(DecisionRecord.MATCHED) ?? [];
    if (!matched.includes(store.key)) storage.write(DecisionRecord.MATCHED, [...matched, store.key]);
    const findings = store.findings ?? drawing.findings.map((finding) => finding.reference);
    const signOff = { ...firstFormatEntry(value), sha256: store.sha256 };
    const ticks = (value.ticks ?? []).map((tick) => {
      return { ...signOff, id: `${store.key}.${tick}`, action: "tick", text: "", finding: findings[tick.slice(1) - 1] };
    });
    const last = signOff.action ? { seen: findings.map(({ key }) => key) } : signOff.text && { action: "remark", by: signOff.by || "unnamed" };
    return [...ticks.filter((tick) => tick.finding), ...(last ? [{ ...signOff, id: store.key, ...last }] : [])];
  }

  unmatchedSignOffs() {
    const matched = new Set(storage.read(DecisionRecord.MATCHED));
    const keys = storage.keys().filter((key) => key.startsWith("dimtol.1.") && !matched.has(key));
    return keys.map((key) => firstFormatEntry(storage.read(key) ?? {})).filter((entry) => entry.action);
  }

  entries(drawing) {
    const entries = [...(this.filed.get(drawing.name) ?? []), ...this.unfiled(drawing)];
    return entries.sort((one, other) => new Date(one.at) - new Date(other.at));
  }

  /** What holds now: the entry on each finding, the remarks, and the sign-off with why it has lapsed. */
  state(drawing) {
    const entries = this.entries(drawing);
    const onFindings = entries.filter((entry) => entry.finding && !entry.lapsed);
    const withFolded = drawing.findings.map((finding) => {
      const { key, where, twin } = finding.reference;
      const isAbout = ({ finding: other }) => other.key === key && (other.where === where || !(twin || other.twin));
      const entry = onFindings.findLast(isAbout);
      return { ...finding, entry: entry?.action === "reopen" ? undefined : entry };
    });
    const findings = withFolded.filter(({ folded }) => !folded); // one that is folded has the row of another
    const withdrawn = new Set(entries.map((entry) => entry.remark));
    const remarks = entries.filter((entry) => entry.action === "remark" && !withdrawn.has(entry.id));
    const last = entries.findLast((entry) => ["approve", "return", "revoke"].includes(entry.action));
    const signOff = last?.action === "revoke" ? undefined : last;
    const openErrors = findings.filter(({ severity, entry }) => severity === "error" && entry?.action !== "accept").length;
    const lapse = signOff && this.lapse(signOff, drawing, openErrors);
    return { entries, findings, withFolded, remarks, signOff, openErrors, lapse, standing: lapse ? "lapsed" : (signOff?.action ?? "") };
  }

  lapse(signOff, drawing, openErrors) {
    if (signOff.sha256 !== drawing.sha256) return "the drawing has changed";
    if (signOff.action !== "approve") return "";
    const isNew = ({ severity, reference }) => severity !== "info" && !signOff.seen?.includes(reference.key);
    if (drawing.findings.some(isNew)) return "there are new findings";
    return !signOff.imported && openErrors > (signOff.open_errors ?? 0) ? "an error was reopened" : "";
  }

  /** Enters decisions that were made just now. They come after all others, also if another checker's clock is ahead. */
  add(drawing, ...decisions) {
    const time = Math.max(Date.now(), new Date(this.entries(drawing).at(-1)?.at ?? 0).getTime() + 1);
    const id = () => [...crypto.getRandomValues(new Uint32Array(3))].map((part) => part.toString(36)).join("");
    const common = { drawing: drawing.name, sha256: drawing.sha256, by: checkerName.read(), at: new Date(time).toISOString() };
    this.keep(drawing, decisions.map((decision) => ({ id: id(), ...common, ...decision })));
    this.update();
  }

  keep(drawing, entries) {
    const { key } = drawing.stores[0];
    storage.write(key, [...(storage.read(key) ?? []), ...entries]);
  }

  allUnfiled() {
    return [...this.drawings.values()].flatMap((drawing) => this.unfiled(drawing));
  }

  unsaved() {
    const saved = new Set(storage.read(DecisionRecord.SAVED));
    return this.allUnfiled().filter((entry) => !saved.has(entry.id));
  }

  noteSaved(entries) {
    storage.write(DecisionRecord.SAVED, [...new Set([...(storage.read(DecisionRecord.SAVED) ?? []), ...entries.map(({ id }) => id)])]);
  }

  /** Shows the record. In the app, the browser's entries go into the file, and other checkers' come from it. */
  update() {
    this.changed();
    if (appAddress) this.sending = this.sending.then(() => this.exchange());
    return this.sending;
  }

  async exchange() {
    try {
      const decisions = this.allUnfiled();
      const body = decisions.length ? { version: DecisionRecord.VERSION, decisions } : undefined;
      this.setFiled((await askApp(`${reviewAddress}decisions`, body)).decisions);
      for (const drawing of this.drawings.values()) {
        const { key } = drawing.stores[0];
        if (storage.read(key)?.length) storage.write(key, this.unfiled(drawing));
      }
      this.problem = "";
    } catch (error) {
      this.problem = error.message;
    }
    this.changed();
  }
}

function firstFormatEntry({ decision, checker, date, remark }) {
  const action = { approved: "approve", returned: "return" }[decision];
  return { action, by: checker ?? "", at: `${date || "1970-01-01"}T12:00:00Z`, text: remark ?? "", imported: true };
}

const VERBS = {
  tick: "Reviewed",
  accept: "Accepted",
  request: "Change asked for",
  reopen: "Reopened",
  remark: "Remark",
  withdraw: "Remark withdrawn",
  approve: "Approved",
  return: "Returned",
  revoke: "Sign-off taken back",
};

function entryText({ action, by, at, text, open_errors: errors, imported }) {
  const date = new Date(at);
  const local = new Date(date - date.getTimezoneOffset() * 60000).toISOString().slice(0, 16).replace("T", " ");
  const when = date.getUTCFullYear() > 1970 && `on ${imported ? at.slice(0, 10) : local}`;
  const head = [VERBS[action], errors && `over ${counted(errors, "open error")}`, by && `by ${by}`, when];
  return head.filter(Boolean).join(" ") + (text ? `: ${text}` : "");
}

function signOffLine({ signOff, lapse }) {
  if (!signOff) return "";
  const lapsed = lapse && element("b", {}, `Sign-off lapsed: ${lapse}. `);
  return element("span", {}, lapsed, element(lapse ? "span" : "b", {}, entryText(signOff)));
}

function progressText({ findings, remarks }) {
  const having = (action) => findings.filter(({ entry }) => entry?.action === action).length;
  const reviewed = findings.filter(({ entry }) => entry).length;
  return [
    reviewed && `${reviewed} of ${findings.length} reviewed`,
    having("accept") && `${having("accept")} accepted`,
    having("request") && `${having("request")} to change`,
    remarks.length && counted(remarks.length, "remark"),
  ].filter(Boolean).join(" · ");
}
