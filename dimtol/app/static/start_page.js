// The start page: the place to drop on, and the reviews with their progress.
import { addressOf, appState, choose, offerReview, takeDrops } from "./dropping.js";

const POLL = 300; // milliseconds, while a check runs
const one = (selector) => document.querySelector(selector);
let timer;

async function refresh() {
  clearTimeout(timer);
  const awaited = decodeURIComponent(location.hash.slice(1));
  const state = await appState().catch((error) => showTrouble(error.message));
  if (!state) return;
  const { running, problem } = state.progress[awaited] ?? {};
  const isWritten = state.reviews.some(({ name, written }) => name === awaited && written);
  if (awaited && !running) {
    history.replaceState(null, "", appAddress);
    if (isWritten && !problem) return location.assign(addressOf(awaited));
    showTrouble(problem ?? "");
  } else if (running) showTrouble("");
  show(state);
  clearTimeout(timer);
  if (Object.values(state.progress).some((progress) => progress.running)) timer = setTimeout(refresh, POLL);
}

function showTrouble(text) {
  Object.assign(one(".trouble"), { textContent: text, hidden: !text });
}

function show({ reviews, progress, folder, limits }) {
  const listed = reviews.filter(({ name, written }) => written || progress[name]?.running);
  one(".limits").textContent = `Up to ${limits.megabytes} MB and ${limits.files} files at once`;
  one(".folder").textContent = folder;
  one(".reviews").hidden = !listed.length;
  // Rows are replaced only when they change, so that a click on one is not lost.
  const list = one(".reviews ul");
  listed.forEach((review, at) => {
    const made = row(review, progress[review.name], reviews.find(({ name }) => name === review.previous));
    if (!list.children[at]) list.append(made);
    else if (!made.isEqualNode(list.children[at])) list.children[at].replaceWith(made);
  });
  while (list.children.length > listed.length) list.lastElementChild.remove();
}

function row({ name, title, created, counts, outdated }, progress, previous) {
  const facts = [
    created && new Date(created).toLocaleString([], { dateStyle: "medium", timeStyle: "short" }),
    counts.drawings && counted(counts.drawings, "drawing"),
    previous && `next revision of ${previous.title}`,
    outdated && "written by dimtol 0.1: drop its drawings on it to go on from there",
  ];
  const heading = progress?.running || outdated ? element("b", {}, title) : element("a", { href: addressOf(name) }, title);
  const about = element("div", {}, heading, element("p", { className: "detail" }, facts.filter(Boolean).join(" · ")));
  const item = element("li", { className: "review" }, about, ...(progress?.running ? working(name, progress) : outcome(name, counts)));
  if (!progress?.running) item.dataset.name = name;
  return item;
}

function working(name, { stage, done, total }) {
  return [
    element("span", { className: "detail" }, total ? `${stage}: ${done} of ${total}` : `${stage}…`),
    element("progress", total ? { max: total, value: done } : {}),
    element("button", { className: "button", onclick: () => askApp(`${addressOf(name)}stop`, {}) }, "Stop"),
  ];
}

function outcome(name, { failed, error, warning }) {
  const pill = (style, text) => element("span", { className: `pill ${style}` }, text);
  return [
    failed && pill("failed", `${failed} not read`),
    error && pill("error", counted(error, "error")),
    warning && pill("warning", counted(warning, "warning")),
    element("button", { className: "button", onclick: () => choose(false, name) }, "Next revision"),
  ];
}

async function quit() {
  clearTimeout(timer);
  await askApp(`${appAddress}quit`, {}).catch(() => {});
  document.body.replaceChildren(element("p", { className: "nothing" }, "dimtol has ended, and your reviews are kept. You can close this tab."));
}

one(".choose-files").addEventListener("click", () => choose(false));
one(".choose-folder").addEventListener("click", () => choose(true));
one(".quit").addEventListener("click", quit);
takeDrops(
  (under) => under.closest?.(".review[data-name]") ?? document.body,
  (files, target) => offerReview(files, target.dataset.name),
);
addEventListener("hashchange", refresh);
addEventListener("pageshow", (event) => event.persisted && refresh());
refresh();
