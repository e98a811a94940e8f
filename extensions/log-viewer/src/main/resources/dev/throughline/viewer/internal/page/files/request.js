// One request: how it went, a timeline of its hops, and its lines.
import { ask, cell, duration, element, fieldsOf, fill, linkTo, localTime, notice, outcomeOf, table } from "./dom.js";
import { nearMatches } from "./list.js";
import { counted, sourcesLink, sourcesOf } from "./sources.js";
import { timelineOf } from "./timeline.js";

const LEVELS = ["TRACE", "DEBUG", "INFO", "WARN", "ERROR", "FATAL"];
const isError = (line) => line.level === "ERROR" || line.level === "FATAL";

function stackOf({ stackTrace }) {
  return stackTrace !== null && element("details", {}, element("summary", {}, stackTrace.split("\n")[0]), element("pre", {}, stackTrace));
}

function lineRow(line) {
  const rank = LEVELS.indexOf(line.level);
  return element(
    "tr",
    { className: isError(line) ? "error" : "", title: [localTime(line.timestamp), line.logger, line.thread].filter(Boolean).join("\n") },
    cell("number", line.sinceStartMs === null ? "–" : `+${duration(line.sinceStartMs)}`),
    cell("name", line.service),
    cell("faint", line.hop ? `#${line.hop}` : ""),
    cell(rank > 3 ? "bad" : rank === 3 ? "warn" : "faint", line.level),
    cell(
      "text",
      element("span", { className: "message" }, line.message),
      fieldsOf(line.fields, line.message),
      stackOf(line),
    ),
  );
}

/** The first error line, or else the failed hop that ended first, since its callers fail after it. */
function firstError(request) {
  const box = (where, ...what) => element("div", { className: "failure" }, element("p", { className: "bad" }, where), ...what);
  const said = (text) => element("p", { className: "said" }, text);
  const line = request.lines.find(isError);
  if (line) {
    const when = line.sinceStartMs === null ? "" : ` at +${duration(line.sinceStartMs)}`;
    return box(`First error, in ${line.service}${when}`, said(line.message), stackOf(line));
  }
  const end = (hop) => hop.sinceStartMs + hop.durationMs;
  const [hop] = request.hops.filter((each) => each.outcome === "FAILED").sort((a, b) => end(a) - end(b));
  const facts = hop && [hop.operation, hop.status, hop.fields.error].filter(Boolean).join(": ");
  return hop && box(`First failure, in ${hop.service} at +${duration(end(hop))}`, said(facts));
}

/** A line that names no hop may be of any hop of its service that was running then. */
function isOf(bar, line) {
  if (line.hop !== null || line.service !== bar.service) {
    return line.hop === bar.number;
  }
  const since = line.sinceStartMs - bar.sinceStartMs;
  return !bar.number || (since >= -1 && since <= bar.durationMs + 1);
}

function hopsAndLines(request, query, link) {
  let hop = query.get("hop");
  const level = element(
    "select",
    { id: "level", onchange: show },
    element("option", { value: "" }, "all"),
    LEVELS.slice(1, -1).map((name) => element("option", { value: name, selected: name === query.get("level") }, `${name} and above`)),
  );
  const timeline = timelineOf(request, choose);
  const everyHop = element("button", { id: "every-hop", type: "button", onclick: () => choose(null) }, "Show all hops");
  const count = element("span", { className: "faint", role: "status" });
  const rows = element("div");

  function choose(key) {
    hop = key === hop ? null : key;
    show();
  }

  function show() {
    const bar = timeline.select(hop);
    const lowest = LEVELS.indexOf(level.value);
    const shown = request.lines.filter((line) => LEVELS.indexOf(line.level) >= lowest && (!bar || isOf(bar, line)));
    const body = element("tbody");
    rows.replaceChildren(table("lines", ["Since start", "Service", "Hop", "Level", "Message"], body), fill(body, shown, lineRow));
    const only = bar ? `, only ${bar.number ? `hop #${bar.number} in ` : ""}${bar.service}` : "";
    count.replaceChildren(element("span", {}, `${shown.length} of ${counted(request.lines.length, "line")}${only}`));
    everyHop.hidden = !bar;
    link.href = linkTo({ id: request.id, ...(level.value && { level: level.value }), ...(bar && { hop }) });
    history.replaceState(null, "", link.href);
  }

  show();
  const controls = element("div", { className: "controls" }, element("h2", {}, "Lines"), element("label", {}, "Level", level), count, everyHop);
  return [...timeline.nodes, controls, rows];
}

export async function requestView(query) {
  const request = await ask("request", { id: query.get("id") });
  document.title = `${request.outcome === "FAILED" && !request.onlyMentioned ? "Failed: " : ""}${request.id} – Throughline`;
  const id = element("code", {}, request.id);
  const warning = request.mayBeIncomplete && notice("Lines may be missing: some were lost, removed or left out.");
  if (request.hops.length + request.lines.length === 0) {
    const none = element("p", {}, "No line has this id.");
    return element("section", {}, element("h1", {}, "Search for ", id), none, warning, await nearMatches(request.id), sourcesOf(request));
  }
  const link = element("a", { id: "link" }, "Link to this view");
  if (request.onlyMentioned) {
    const others = element("p", {}, "No line has this under an id key. Lines of other requests mention it.");
    const found = await nearMatches(request.id);
    return element("section", {}, element("h1", {}, "Search for ", id), others, warning, found, hopsAndLines(request, query, link), sourcesOf(request));
  }
  const services = new Set([...request.hops, ...request.lines].map((each) => each.service));
  const facts = [localTime(request.start), duration(request.durationMs), counted(services.size, "service")];
  return element(
    "section",
    {},
    element("h1", {}, "Request ", id, " ", outcomeOf(request)),
    element("p", { className: "faint" }, `${facts.join(" · ")} · `, sourcesLink(request), " · ", link),
    firstError(request),
    warning,
    hopsAndLines(request, query, link),
    sourcesOf(request),
  );
}
