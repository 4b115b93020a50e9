/** Few keyboards have Ø, × or ±, and a decimal comma is as good as a point. */
function evened(text) {
  const signs = text.toLowerCase().replace(/[⌀∅φϕф]|%%c/g, "ø").replace(/×/g, "x").replace(/±|\+\/-/g, "+-");
  return signs.replace(/−/g, "-").replace(/,/g, ".").replace(/ø\s+/g, "ø");
}

/** A word's pattern. Blanks may stand between its parts, and `30k6` is also in `30 H7/k6` but not in `130 k6`. */
function wordPattern(word) {
  const parts = word.match(/\d*\.?\d+|\p{L}+|\S/gu);
  const isNumber = (part) => /\d/.test(part ?? "");
  const patterns = parts.map((part, at) => {
    const literal = part.replace(/[^\p{L}\d]/gu, (sign) => `\\u{${sign.codePointAt(0).toString(16)}}`);
    if (isNumber(part) && parts[at - 1] === "ø") return `${literal}${part.includes(".") ? "0*" : "(?:\\.0+)?"}(?!\\.?\\d)`;
    if (isNumber(part)) return at || part.startsWith(".") ? literal : `(?<![\\d.])${literal}`;
    return isNumber(parts[at - 1]) ? `(?:[a-z]+\\d+\\s*/\\s*)?${literal}` : literal;
  });
  return new RegExp(patterns.join("\\s*"), "u");
}

/** Whether a row holds every word. A diameter is looked for in the row's callouts only, not in what is said of them. */
function searchFor(query) {
  const words = evened(query).split(/\s+/).filter(Boolean).map((word) => [word.startsWith("ø"), wordPattern(word)]);
  return (row) => {
    if (!words.length) return true;
    const said = row.cloneNode(true);
    for (const choices of all(said, ".choices")) choices.remove();
    const [text, callouts] = [said.textContent, row.dataset.callouts ?? said.textContent].map(evened);
    return words.every(([isDiameter, pattern]) => pattern.test(callouts) || (!isDiameter && pattern.test(text)));
  };
}
