// Takes dropped or chosen files, asks for the settings, and starts the review. Files are pairs of a path and a File.

const DRAWING = /\.(dxf|dwg)$|^[^/]*\.zip$/i; // a ZIP inside a folder is not opened
const SETTINGS_FILE = /(^|\/)dimtol\.toml$|\.json$/i; // a baseline has any name
// Only their names matter: the review says that they were not checked, or knows an earlier review's copies by them.
const NAME_ONLY = /\.(pdf|zip|7z|rar)$|(^|\/)(index\.html|report\.json)$/i;
const USUAL_NOTES = ["ISO 2768-f", "ISO 2768-m", "ISO 2768-c", "ISO 2768-v", "ISO 2768-fH", "ISO 2768-mK", "ISO 13920-B"];
const HEARTBEAT = 60000; // milliseconds; the windowed app ends when it hears from no page

export const appState = () => askApp(`${appAddress}state`);
export const addressOf = (name) => `${appAddress}reviews/${encodeURIComponent(name)}/`;
setInterval(() => appState().catch(() => {}), HEARTBEAT);

/** `targetAt` gives the element that takes a drop, which is marked while files hover over it. */
export function takeDrops(targetAt, dropped) {
  const mark = (target) => {
    for (const old of all(document, ".hovered")) if (old !== target) old.classList.remove("hovered");
    target?.classList.add("hovered");
  };
  const hasFiles = (event) => event.dataTransfer.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    mark(targetAt(event.target));
  });
  addEventListener("dragleave", (event) => event.relatedTarget || mark(null));
  addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    mark(null);
    const target = targetAt(event.target);
    const items = [...event.dataTransfer.items].filter((item) => item.kind === "file");
    // A file that is dragged out of a mail is not on the disk, and has no entry.
    const reading = items.map((item) => (item.webkitGetAsEntry() ? filesIn(item.webkitGetAsEntry()) : [[item.getAsFile().name, item.getAsFile()]]));
    Promise.all(reading)
      .then((files) => dropped(files.flat(), target))
      .catch((error) => tell("Nothing was checked", error.message));
  });
}

async function filesIn(entry) {
  if (entry.isFile) return [[entry.fullPath.slice(1), await new Promise((...settle) => entry.file(...settle))]];
  const [reader, found] = [entry.createReader(), []];
  for (let batch; (batch = await new Promise((...settle) => reader.readEntries(...settle))).length; ) {
    found.push(...(await Promise.all(batch.map(filesIn))).flat());
  }
  return found;
}

export function choose(isFolder, previous) {
  const input = element("input", { type: "file", multiple: true, webkitdirectory: isFolder, accept: ".dxf,.dwg,.zip,.toml,.json" });
  input.addEventListener("change", () => {
    const files = [...input.files].map((file) => [file.webkitRelativePath || file.name, file]);
    offerReview(files, previous).catch((error) => tell("Nothing was checked", error.message));
  });
  input.click();
}

/** `previous` is the name of the review that the files are the next revision of, if any. */
export async function offerReview(dropped, previous) {
  const state = await appState();
  const earlier = state.reviews.find(({ name }) => name === previous);
  const { folder, files } = wanted(dropped);
  const drawings = files.filter(([name]) => DRAWING.test(name)).map(([name]) => name);
  const { megabytes, files: mostFiles } = state.limits;
  if (!drawings.length) throw new Error("There is no DXF, DWG or ZIP file among these. PDFs cannot be checked, and a RAR or 7z must be unpacked first.");
  if (files.length > mostFiles || files.reduce((sum, [, file]) => sum + file.size, 0) > megabytes * 2 ** 20) {
    throw new Error(`The app takes up to ${megabytes} MB and ${mostFiles} files at once. Drop fewer, or start it with their folder.`);
  }
  const more = (shown) => (drawings.length > shown ? ` and ${drawings.length - shown} more` : "");
  const title = element("input", { value: folder ?? earlier?.title ?? drawings[0].replace(/\.\w+$/, "") + more(1) });
  const settings = settingsFields(state.labels, earlier?.settings ?? state.defaults);
  const bar = element("progress", { hidden: true });
  const parts = [element("p", { className: "detail" }, drawings.slice(0, 5).join(", ") + more(5)), field("Name of the review", title)];
  showForm(earlier ? `Next revision of ${earlier.title}` : "New review", [...parts, ...settings.nodes, bar], "Check", async () => {
    const about = { title: title.value, settings: settings.values(), previous, names: files.map(([name]) => name) };
    follow(await upload(about, files, bar));
  });
  settings.inputs.general.focus();
}

/** Without files that play no part, and without the name of a folder that holds them all. */
function wanted(dropped) {
  const tops = new Set(dropped.map(([name]) => name.match(/^[^/]*\//)?.[0]));
  const [top] = tops.size === 1 ? tops : [];
  const files = dropped.flatMap(([path, file]) => {
    const name = path.slice(top?.length);
    if (file.name.startsWith("._")) return []; // macOS's attributes of a file
    if (DRAWING.test(name)) return [[name, file]];
    return NAME_ONLY.test(name) ? [[name, new Blob()]] : SETTINGS_FILE.test(name) ? [[name, file]] : [];
  });
  return { folder: top?.slice(0, -1), files };
}

function upload(about, files, bar) {
  const form = new FormData();
  form.append("about", JSON.stringify(about));
  for (const [, file] of files) form.append("file", file, "file");
  return new Promise((resolve, reject) => {
    const request = Object.assign(new XMLHttpRequest(), { responseType: "json" });
    request.upload.onprogress = ({ loaded, total }) => Object.assign(bar, { hidden: false, value: loaded / total });
    request.onloadend = () => {
      bar.hidden = true;
      if (request.status === 200) resolve(request.response);
      else reject(new Error(request.response?.problem ?? "The files did not reach the app. Is it still running, and are they still there?"));
    };
    request.open("POST", `${appAddress}reviews`);
    request.send(form);
  });
}

/** The start page shows the progress of the review in its address, and opens it when it is done. */
export function follow({ name }) {
  location.href = `${appAddress}#${encodeURIComponent(name)}`;
}

export function settingsFields(labels, { general = "", units = "", time_limit: seconds = "", ...switched }) {
  const switches = {
    correct: `${labels.correct} in the annotated copies`,
    by_view: "Number the balloons view by view",
    inspection_only: "Balloons only for dimensions that are flagged for inspection",
  };
  const names = Object.keys(switches);
  const choices = [["", "As each drawing says"], ["mm", "Millimetres"], ["inch", "Inches"]];
  const inputs = {
    general: element("input", { value: general, placeholder: "None", autocomplete: "off" }),
    units: element("select", {}, ...choices.map(([value, text]) => new Option(text, value, false, value === units))),
    ...Object.fromEntries(names.map((name) => [name, element("input", { type: "checkbox", checked: Boolean(switched[name]) })])),
    "time-limit": element("input", { type: "number", min: 1, value: seconds, placeholder: "600" }),
  };
  inputs.general.setAttribute("list", "usual-notes");
  const nodes = [
    field(labels.general, inputs.general),
    element("datalist", { id: "usual-notes" }, ...USUAL_NOTES.map((note) => new Option(note))),
    element("p", { className: "detail" }, "Such as ISO 2768-m. It holds only for drawings that state none."),
    element(
      "details",
      { className: "more", open: Boolean(units || seconds || names.some((name) => switched[name])) },
      element("summary", { className: "link" }, "More settings"),
      field(labels.units, inputs.units),
      field(`${labels["time-limit"]}, in seconds for each drawing`, inputs["time-limit"]),
      ...names.map((name) => element("label", { className: "check" }, inputs[name], ` ${switches[name]}`)),
    ),
  ];
  const values = () => ({
    general: inputs.general.value,
    units: inputs.units.value,
    ...Object.fromEntries(names.map((name) => [name, inputs[name].checked])),
    time_limit: inputs["time-limit"].valueAsNumber,
  });
  return { inputs, nodes, values };
}
