// Builds elements. Strings only ever become text nodes, so nothing from a log is taken for markup.

// The core's LogText decides what a control is, and PageControlsTest holds this list to it.
const CONTROLS = /[\u0000-\u0008\u000b-\u001f\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g;
const ROWS_AT_ONCE = 1000;
const FOLD_CHARACTERS = 1000;
const FOLD_LINES = 12;

/** Shows what would be invisible, or would reorder the text around it. */
function visible(text) {
  return text
    .replaceAll("\r\n", "\n")
    .replace(CONTROLS, (c) => "\\u" + c.charCodeAt(0).toString(16).padStart(4, "0"));
}

/** Children may be nodes, text, arrays of them, or null or false for nothing. */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  for (const child of children.flat()) {
    if (child instanceof Node) {
      made.append(child);
    } else if (child !== null && child !== undefined && child !== false) {
      made.append(visible(String(child)));
    }
  }
  return made;
}

export function table(className, headings, body) {
  const cells = headings.map((heading) => element("th", { scope: "col" }, heading));
  return element("table", { className }, element("thead", {}, element("tr", {}, cells)), body);
}

export function cell(className, ...children) {
  return element("td", { className }, ...children);
}

export function notice(...children) {
  return element("p", { className: "notice", role: "alert" }, ...children);
}

/** A span that shows only the start of a long text, until the rest is asked for. */
export function folded(className, text) {
  const start = text.slice(0, FOLD_CHARACTERS).split("\n", FOLD_LINES).join("\n").replace(/[\ud800-\udbff]$/, "");
  if (start.length >= text.trimEnd().length) {
    return element("span", { className }, text);
  }
  const shown = element("span");
  const toggle = element("button", { type: "button", className: "fold" });
  const show = (all) => {
    shown.textContent = visible(all ? text : `${start}…`);
    toggle.textContent = all ? "Show less" : `Show all ${text.length} characters`;
    toggle.ariaExpanded = String(all);
    toggle.onclick = () => {
      show(!all);
      if (all) {
        toggle.scrollIntoView({ block: "nearest" });
      }
    };
  };
  show(false);
  return element("span", { className }, shown, toggle);
}

/** Leaves out the fields that the message shows already. */
export function fieldsOf(fields, message = "") {
  const pairs = Object.entries(fields)
    .map(([name, value]) => `${name}=${typeof value === "string" ? value : JSON.stringify(value)}`)
    .filter((pair) => !` ${message} `.includes(` ${pair} `));
  return folded("fields", pairs.map((pair) => ` ${pair}`).join(""));
}

/** Fills a table's body a part at a time, and returns the button that adds the next part. */
export function fill(body, items, row, filled = () => {}) {
  const more = element("button", { type: "button" });
  more.onclick = () => {
    body.append(...items.slice(body.rows.length, body.rows.length + ROWS_AT_ONCE).map(row));
    more.textContent = `Show more (${items.length - body.rows.length} left)`;
    more.hidden = body.rows.length === items.length;
    filled(body.rows.length);
  };
  more.onclick();
  return more;
}

export function outcomeOf({ outcome }) {
  const title = outcome === "UNKNOWN" ? "No level could be read in its lines" : "";
  const name = outcome.toLowerCase();
  return element("span", { className: `outcome ${name}`, title }, outcome === "FAILED" ? outcome : name);
}

const MADE_IDS = new Map([
  ["MISSING", "A call or message came without an id, so this id was made for it"],
  ["REFUSED", "A call or message came with an invalid or distrusted id, so this id was made for it"],
]);

export function originOf({ idOrigin }) {
  return MADE_IDS.has(idOrigin) && element("span", { className: "origin", title: MADE_IDS.get(idOrigin) }, `id ${idOrigin.toLowerCase()}`);
}

export function duration(millis) {
  if (millis === null) {
    return "–";
  }
  return millis < 10000 ? `${millis.toFixed(1)} ms` : `${(millis / 1000).toFixed(1)} s`;
}

/** A moment within a request, to the millisecond however late it is. */
export function sinceStart(millis) {
  if (millis === null) {
    return "–";
  }
  return (millis < 0 ? "" : "+") + (Math.abs(millis) < 10000 ? duration(millis) : `${(millis / 1000).toFixed(3)} s`);
}

/** The date and time in the browser's zone, to the millisecond. */
export function localTime(timestamp) {
  if (timestamp === null) {
    return "–";
  }
  const time = new Date(timestamp);
  const shifted = new Date(time.getTime() - time.getTimezoneOffset() * 60000);
  return shifted.toISOString().slice(0, -1).replace("T", " ");
}

export function linkTo(parameters) {
  return "/?" + new URLSearchParams(parameters);
}

/** JavaScript's numbers hold 15 digits, so a longer one is kept as it was written, unless the page reckons with it. */
function keepingDigits(key, value, context) {
  const long = typeof value === "number" && /[\d.]{16}|e/i.test(context?.source ?? "");
  return long && key !== "sinceStartMs" && key !== "durationMs" ? JSON.rawJSON(context.source) : value;
}

export async function ask(path, parameters = {}) {
  let response;
  try {
    response = await fetch(`/api/${path}?${new URLSearchParams(parameters)}`);
  } catch {
    throw new Error("The throughline command is no longer running.");
  }
  const answer = JSON.parse(await response.text(), keepingDigits);
  if (!response.ok) {
    throw new Error(answer.error);
  }
  return answer;
}
