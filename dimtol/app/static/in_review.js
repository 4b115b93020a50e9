// What a review's pages gain in the app: the way back, the settings, and the next revision.
import { appState, choose, follow, offerReview, settingsFields, takeDrops } from "./dropping.js";

const name = decodeURIComponent(reviewAddress.split("/").at(-2));
const page = document.querySelector(".index, .drawing");
const ownReview = (state) => state.reviews.find((review) => review.name === name);

showSettings = async (wanted = "general") => {
  const state = await appState().catch((error) => void tell("Settings", error.message));
  if (!state) return;
  const settings = settingsFields(state.labels, ownReview(state).settings);
  const note = element("p", { className: "detail" }, "They hold for the whole review. Your decisions are kept.");
  showForm("Settings", [note, ...settings.nodes], "Check again", async () => {
    follow(await askApp(`${reviewAddress}check`, settings.values()));
  });
  settings.nodes.at(-1).open = true;
  settings.inputs[wanted].focus();
};

document.head.append(element("link", { rel: "stylesheet", href: `${appAddress}static/app.css` }));
takeDrops(
  () => page,
  (files) => offerReview(files, name),
);

if (page.matches(".index")) {
  page.querySelector(".bar").prepend(element("a", { className: "button", href: appAddress }, "‹ Reviews"));
  page.querySelector(".bar nav").prepend(
    element("button", { className: "button", title: "Or drop it on this page", onclick: () => choose(false, name) }, "Next revision"),
    element("button", { className: "button setting" }, "Settings"),
  );
  page.querySelector(".downloads > div")?.append(element("a", { href: `${reviewAddress}everything.zip` }, "The whole review (ZIP)"));
  page.querySelector("h1").textContent = document.title = ownReview(await appState()).title;
}
