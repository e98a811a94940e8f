// One request: a timeline of its hops, and its lines.
import { ask, cell, duration, element, linkTo, localTime, notes, notice, table } from "./dom.js";

const LEVELS = ["TRACE", "DEBUG", "INFO", "WARN", "ERROR", "FATAL"];
const ROWS_AT_ONCE = 1000;

/** Leaves out the fields that the message shows already. */
function fieldsOf(fields, message = "") {
  const pairs = Object.entries(fields)
    .map(([name, value]) => `${name}=${typeof value === "string" ? value : JSON.stringify(value)}`)
    .filter((pair) => !` ${message} `.includes(` ${pair} `));
  return element("span", { className: "fields" }, pairs.map((pair) => ` ${pair}`).join(""));
}

/** Fills a table's body a part at a time, and returns the button that adds the next part. */
function fill(body, items, row) {
  const more = element("button", { type: "button" });
  more.onclick = () => {
    body.append(...items.slice(body.rows.length, body.rows.length + ROWS_AT_ONCE).map(row));
    more.textContent = `Show more (${items.length - body.rows.length} left)`;
    more.hidden = body.rows.length === items.length;
  };
  more.onclick();
  return more;
}

/** A service that reports no hops is drawn from its first line to its last. */
function barsOf(request) {
  const withHops = new Set(request.hops.map((hop) => hop.service));
  const others = new Map();
  for (const { service, sinceStartMs } of request.lines) {
    if (!withHops.has(service) && sinceStartMs !== null) {
      const first = others.get(service)?.sinceStartMs ?? sinceStartMs;
      others.set(service, { service, sinceStartMs: first, durationMs: sinceStartMs - first });
    }
  }
  return [...request.hops.map((hop, index) => ({ ...hop, number: index + 1 })), ...others.values()].sort(
    (a, b) => a.sinceStartMs - b.sinceStartMs,
  );
}

function operationOf(hop) {
  if (!hop.number) {
    return element("span", { className: "faint" }, "first line to last");
  }
  const body = (label, text) => text !== null && element("pre", {}, `${label}: ${text}`);
  return element(
    "details",
    {},
    element("summary", {}, element("span", { className: "faint" }, hop.transport), " ", hop.operation),
    fieldsOf(hop.fields),
    body("request", hop.requestBody),
    body("response", hop.responseBody),
  );
}

function hopRow(hop, totalMs) {
  const failed = hop.outcome === "FAILED";
  const bar = element("div", { className: failed ? "bar failed" : hop.number ? "bar" : "bar guessed" });
  bar.style.left = `${(100 * hop.sinceStartMs) / (totalMs || 1)}%`;
  bar.style.width = `${(100 * hop.durationMs) / (totalMs || 1)}%`;
  const label = `starts at ${duration(hop.sinceStartMs)}`;
  return element(
    "tr",
    {},
    cell("faint", hop.number ? `#${hop.number}` : ""),
    cell("name", hop.service),
    cell("text", operationOf(hop)),
    cell(failed ? "bad" : "faint", [...new Set([hop.outcome, hop.status])].filter(Boolean).join(" ")),
    cell("number", duration(hop.durationMs)),
    cell("track", element("div", { role: "img", ariaLabel: label, title: label }, bar)),
  );
}

function lineRow(line) {
  const rank = LEVELS.indexOf(line.level);
  return element(
    "tr",
    { title: [localTime(line.timestamp), line.logger, line.thread].filter(Boolean).join("\n") },
    cell("number", line.sinceStartMs === null ? "–" : `+${duration(line.sinceStartMs)}`),
    cell("name", line.service),
    cell("faint", line.hop ? `#${line.hop}` : ""),
    cell(rank > 3 ? "bad" : rank === 3 ? "warn" : "faint", line.level),
    cell(
      "text",
      element("span", { className: "message" }, line.message),
      fieldsOf(line.fields, line.message),
      line.stackTrace !== null &&
        element("details", {}, element("summary", {}, line.stackTrace.split("\n")[0]), element("pre", {}, line.stackTrace)),
    ),
  );
}

function linesOf(request, level, link) {
  const choice = element(
    "select",
    { id: "level" },
    element("option", { value: "" }, "all"),
    LEVELS.slice(1, -1).map((name) => element("option", { value: name, selected: name === level }, `${name} and above`)),
  );
  const count = element("span", { className: "faint", role: "status" });
  const rows = element("div");
  choice.onchange = () => {
    const lowest = LEVELS.indexOf(choice.value);
    const shown = request.lines.filter((line) => LEVELS.indexOf(line.level) >= lowest);
    const body = element("tbody");
    rows.replaceChildren(table("lines", ["Since start", "Service", "Hop", "Level", "Message"], body), fill(body, shown, lineRow));
    count.textContent = `${shown.length} of ${request.lines.length} lines`;
    link.href = linkTo(choice.value ? { id: request.id, level: choice.value } : { id: request.id });
    history.replaceState(null, "", link.href);
  };
  choice.onchange();
  return [element("div", { className: "controls" }, element("h2", {}, "Lines"), element("label", {}, "Level", choice), count), rows];
}

export async function requestView(query) {
  const request = await ask("request", { id: query.get("id") });
  document.title = `${request.id} – Throughline`;
  const heading = element("h1", {}, "Request ", element("code", {}, request.id));
  const warning = request.mayBeIncomplete && notice("Lines may be missing: some were lost, removed or left out.");
  if (request.hops.length + request.lines.length === 0) {
    return element("section", {}, heading, element("p", {}, "No line has this id."), warning, notes(request.notes));
  }
  const link = element("a", { id: "link" }, "Link to this view");
  const hops = element("tbody");
  return element(
    "section",
    {},
    heading,
    element("p", { className: "faint" }, `${localTime(request.start)} · ${duration(request.durationMs)} · `, link),
    warning,
    element("h2", {}, "Hops"),
    table("hops", ["Hop", "Service", "Operation", "Outcome", "Took", "Timeline"], hops),
    fill(hops, barsOf(request), (hop) => hopRow(hop, request.durationMs)),
    linesOf(request, query.get("level"), link),
    notes(request.notes),
  );
}
