const all = (root, selector) => [...root.querySelectorAll(selector)];
const isPressed = (button) => button.getAttribute("aria-pressed") === "true";
const press = (button, on) => button.setAttribute("aria-pressed", on);

const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** Children that are strings become text, never markup. */
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(Boolean));
  return made;
}

/** The page's one dialog, with a Close button unless the content has a form of its own. */
function showDialog(...nodes) {
  document.querySelector("dialog")?.remove();
  const dialog = element("dialog", {}, ...nodes);
  const close = element("button", { className: "button" }, "Close");
  if (!dialog.querySelector("form")) {
    dialog.append(element("form", { method: "dialog", className: "actions" }, close));
    dialog.addEventListener("click", (event) => event.target === dialog && dialog.close());
  }
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

const tell = (title, text) => showDialog(element("h3", {}, title), element("p", {}, text));
const field = (label, input) => element("label", { className: "field" }, element("span", {}, label), input);

/** A dialog with a form. It stays open, and says why, if `submitted` throws. */
function showForm(title, nodes, verb, submitted) {
  const problem = element("p", { className: "problem", role: "alert" });
  const cancel = element("button", { className: "button", type: "button", onclick: () => dialog.close() }, "Cancel");
  const confirm = element("button", { className: "button primary" }, verb);
  const form = element("form", {}, ...nodes, problem, element("div", { className: "actions" }, cancel, confirm));
  const dialog = showDialog(element("h3", {}, title), form);
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    confirm.disabled = true;
    try {
      await submitted();
      dialog.close();
    } catch (error) {
      problem.textContent = error.message;
    }
    confirm.disabled = false;
  });
  return dialog;
}

/** Where `dimtol app` serves this page: the address of its start page, and of this review. */
const [reviewAddress, appAddress] =
  (location.hostname === "127.0.0.1" && location.pathname.match(/^(\/[\w-]{43}\/)(?:reviews\/[^/]+\/)?/)) || [];

/** Sends JSON to the app if there is a `body`, and returns its answer. */
async function askApp(address, body) {
  const sending = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(address, body && sending).catch(() => {
    throw new Error("The dimtol app is no longer running. Start it again.");
  });
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.problem);
  return answer;
}

/** Buttons that each narrow a list to one value. With none pressed, every value passes. */
function toggles(buttons, name, changed) {
  for (const button of buttons) {
    button.addEventListener("click", () => {
      press(button, !isPressed(button));
      changed();
    });
  }
  return (value) => !buttons.some(isPressed) || buttons.some((one) => isPressed(one) && one.dataset[name] === value);
}

function neighbour(items, current, step) {
  const at = items.indexOf(current);
  return items[at < 0 ? 0 : Math.min(Math.max(at + step, 0), items.length - 1)];
}
