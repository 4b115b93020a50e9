/** What the menu Decisions does. */
const recordMenu = {
  /** A drawing's page holds only its own decisions, so its file must not replace that of the whole review. */
  save() {
    const decisions = [...[...record.filed.values()].flat(), ...record.allUnfiled()];
    const [only] = indexRoot || appAddress ? [] : record.drawings.keys();
    const name = only ? `decisions-${only.replace(/\.\w+$/, "").replaceAll("/", "-")}.json` : "decisions.json";
    download(name, { version: DecisionRecord.VERSION, decisions });
    record.noteSaved(decisions);
    record.update();
  },

  load() {
    const input = element("input", { type: "file", accept: ".json" });
    input.addEventListener("change", async () => {
      const [file] = input.files;
      try {
        const entries = decisionsIn(await fileText(file));
        const ours = entries.filter((entry) => record.drawings.has(entry.drawing));
        if (appAddress) await askApp(`${reviewAddress}decisions`, { version: DecisionRecord.VERSION, decisions: ours });
        else for (const entry of ours) record.keep(record.drawings.get(entry.drawing), [entry]);
        record.noteSaved(ours);
        await record.update();
        const others = entries.length - ours.length;
        const rest = others ? ` Left out: ${counted(others, "decision")} on drawings that are not on this page.` : "";
        tell("Decisions loaded", `${counted(ours.length, "decision")} from ${file.name}. Those that were here are kept.${rest}`);
      } catch (error) {
        tell("Nothing was loaded", `${file.name}: ${error.message}`);
      }
    });
    input.click();
  },

  /** With what the present baseline accepts, so that the new file can take its place. */
  baseline() {
    const accepted = [...record.drawings.values()].flatMap((drawing) => {
      const decided = record.state(drawing).withFolded.filter(({ entry }) => entry?.action === "accept");
      const entries = decided.map(({ reference: { rule, subjects, message }, entry }) => ({ rule, subjects, reason: entry.text, message }));
      return [...drawing.baseline, ...entries].map((entry) => ({ drawing: drawing.name, ...entry }));
    });
    if (!accepted.length) return tell("No finding is accepted", "Accept a finding first, with a reason.");
    download("baseline.json", { version: 1, accepted });
    const advice = 'Put baseline.json in the folder of the drawings, beside a file dimtol.toml with the line baseline = "baseline.json".';
    tell(`${counted(accepted.length, "accepted finding")} saved`, `${advice} Later checks then set these findings aside.`);
  },
};

function download(name, value) {
  const file = new Blob([`${JSON.stringify(value, null, 2)}\n`], { type: "application/json" });
  element("a", { href: URL.createObjectURL(file), download: name }).click();
}

/** Notepad may have saved the file as UTF-16. A legacy code page is refused, as it would garble names. */
async function fileText(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = { 255: "utf-16le", 254: "utf-16be" }[bytes[0]] ?? "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error("This is not UTF-8 text. Save the file with the encoding UTF-8.");
  }
}

function decisionsIn(text) {
  const { version, decisions } = JSON.parse(text) ?? {};
  if (version > DecisionRecord.VERSION) throw new Error(`This is version ${version} of the format. Update dimtol.`);
  if (!version || !Array.isArray(decisions)) throw new Error("This is not a decisions file of dimtol.");
  const isSound = (entry) => {
    const { id, action, at, by, text, seen, open_errors: errors, imported } = entry ?? {};
    const isSigned = imported || action !== "approve" || (by && (text || !errors));
    return id && Object.hasOwn(VERBS, action) && Date.parse(at) && isSigned && Array.isArray(seen ?? []) && (action !== "accept" || text);
  };
  const wrong = decisions.findIndex((entry) => !isSound(entry));
  if (wrong >= 0) throw new Error(`Decision ${wrong + 1} lacks its id, action, time, name or reason.`);
  return decisions;
}

/** Says so where decisions are in no file yet. */
function showSaving(root) {
  const line = root.querySelector(".saving");
  const count = appAddress && !record.problem ? 0 : record.unsaved().length;
  const place = appAddress || storage.refused.size ? "on this page" : "in this browser";
  const save = element("button", { className: "link", onclick: recordMenu.save }, "Save to a file");
  const unsaved = count ? [`${counted(count, "decision")} ${count === 1 ? "is" : "are"} only ${place}. `, save] : [];
  line.replaceChildren(record.problem ? `${record.problem} ` : "", ...unsaved);
  line.hidden = !line.textContent;
}
