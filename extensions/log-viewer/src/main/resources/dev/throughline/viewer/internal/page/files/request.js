// One request: how it went, a timeline of its hops, and its lines.
import { ask, cell, duration, element, fieldsOf, fill, folded, linkTo, localTime, notice, outcomeOf, sinceStart, table } from "./dom.js";
import { nearMatches } from "./list.js";
import { counted, shortNames, sourcesLink, sourcesOf } from "./sources.js";
import { timelineOf } from "./timeline.js";

const LEVELS = ["TRACE", "DEBUG", "INFO", "WARN", "ERROR", "FATAL"];
const FAILED_LINE = "failed-line";
const ACCESS_LOGGER = "dev.throughline.access";
const isError = (line) => line.level === "ERROR" || line.level === "FATAL";

function stackOf({ stackTrace }) {
  return stackTrace !== null && element("details", {}, element("summary", {}, stackTrace.split("\n")[0].slice(0, 300)), element("pre", {}, stackTrace));
}

function lineRow(line, request) {
  const rank = LEVELS.indexOf(line.level);
  const hops = line.mention ? [] : hopsOf(line, request);
  return element(
    "tr",
    {
      className: isError(line) && !line.mention ? "error" : "",
      title: [localTime(line.timestamp), line.logger, line.thread].filter(Boolean).join("\n"),
      ...(line === request.failure.line && { id: FAILED_LINE, tabIndex: -1 }),
    },
    cell("number", sinceStart(line.sinceStartMs)),
    cell("name", line.service),
    element("td", { className: "source", title: line.source ?? "" }, request.shortNames.get(line.source) ?? line.source),
    cell("faint", hops.length === 1 ? `#${request.hops.indexOf(hops[0]) + 1}` : ""),
    cell(rank > 3 ? "bad" : rank === 3 ? "warn" : "faint", line.level),
    cell("text", folded("message", line.message), fieldsOf(line.fields, line.message), stackOf(line)),
  );
}

/** A table of lines and its button for more. It reaches at least to the line `wanted`, if it has that. */
function linesTable(lines, request, filled, wanted) {
  const body = element("tbody");
  const more = fill(body, lines, (line) => lineRow(line, request), filled);
  while (body.rows.length <= lines.indexOf(wanted)) {
    more.onclick();
  }
  return [table("lines", ["Since start", "Service", "Source", "Hop", "Level", "Message"], body), more];
}

const endOf = (hop) => hop.sinceStartMs + hop.durationMs;

/** A log's times may be cut to the millisecond. */
function isDuring(hop, line) {
  return line.sinceStartMs !== null && line.sinceStartMs >= hop.sinceStartMs - 1 && line.sinceStartMs <= endOf(hop) + 1;
}

/** The hops that a line may be of: the one that it names, or else those of its service that were running then. */
function hopsOf(line, { hops }) {
  if (line.hop !== null) {
    return [hops[line.hop - 1]];
  }
  const running = hops.filter((hop) => hop.service === line.service && !(line.hopId && hop.hopId) && isDuring(hop, line));
  const reported = running.filter((hop) => line.logger === ACCESS_LOGGER && Math.abs(endOf(hop) - line.sinceStartMs) < 0.01);
  return reported.length > 0 ? reported : running;
}

function isOnlyOf(hop, line, request) {
  const hops = hopsOf(line, request);
  return hops.length === 1 && hops[0] === hop;
}

/**
 * The failed hop that ended first, since its callers fail after it, and the line that says why: its last error with a
 * cause, its last error, or the last that a service without hops logged meanwhile. With no failed hop, the first error.
 */
function failureOf(request) {
  const errors = request.lines.filter(isError);
  const [hop] = request.hops.filter((each) => each.outcome === "FAILED").sort((a, b) => endOf(a) - endOf(b));
  if (!hop) {
    return { line: errors[0] };
  }
  const own = request.lines.filter((line) => (isError(line) || line.logger === ACCESS_LOGGER) && isOnlyOf(hop, line, request));
  const said = own.filter((line) => line.logger !== ACCESS_LOGGER);
  const withHops = new Set(request.hops.map(({ service }) => service));
  const line =
    said.findLast(({ stackTrace, fields }) => stackTrace || fields.error || fields.err) ??
    said.at(-1) ??
    errors.findLast((each) => !withHops.has(each.service) && isDuring(hop, each)) ??
    own.at(-1);
  return { hop, line };
}

function failureBox({ id, failure: { hop, line } }, goToLine) {
  const heading = (text) => element("p", { className: "bad" }, text);
  const said = (...what) => element("p", { className: "said" }, ...what);
  const at = (millis) => (millis === null ? "" : ` at ${sinceStart(millis)}`);
  return (
    (hop || line) &&
    element(
      "div",
      { className: "failure" },
      hop && [
        heading(`First failure, in ${hop.service}${at(endOf(hop))}`),
        said(folded("", [hop.operation, hop.status, hop.fields.error].filter(Boolean).join(": "))),
      ],
      line && line.service !== hop?.service && heading(`${hop ? "Last error meanwhile" : "First error"}, in ${line.service}${at(line.sinceStartMs)}`),
      line && [
        said(folded("", line.message), fieldsOf(line.fields, line.message)),
        stackOf(line),
        element("p", {}, element("a", { href: `${linkTo({ id })}#${FAILED_LINE}`, onclick: goToLine }, "Go to its line")),
      ],
    )
  );
}

function hopsAndLines(request, query, link) {
  let hop = query.get("hop");
  const level = element(
    "select",
    { id: "level", onchange: () => show() },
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

  function show(wanted) {
    const bar = timeline.select(hop);
    const unknown = hop && !bar && notice("This request has no such hop, so the lines of all hops are shown.");
    hop = bar?.key ?? null;
    const chosen = bar?.number && request.hops[bar.number - 1];
    const lowest = LEVELS.indexOf(level.value);
    const atLevel = request.lines.filter((line) => LEVELS.indexOf(line.level) >= lowest);
    const possible = atLevel.filter((line) => (chosen ? hopsOf(line, request).includes(chosen) : !bar || line.service === bar.service));
    const shown = possible.filter((line) => !chosen || isOnlyOf(chosen, line, request));
    const unsure = possible.length - shown.length;
    const only = bar ? `, only ${chosen ? `hop #${bar.number} in ` : ""}${bar.service}` : "";
    const filled = (drawn) => {
      const matching = drawn < shown.length && shown.length < request.lines.length ? ` (${shown.length} match)` : "";
      count.replaceChildren(element("span", {}, `${drawn} of ${counted(request.lines.length, "line")}${matching}${only}`));
    };
    const leftOut = unsure > 0 && notice(`Left out: ${counted(unsure, "line")} with no hop id, logged while another hop of ${bar.service} was running too.`);
    rows.replaceChildren(element("div", {}, unknown, leftOut, linesTable(shown, request, filled, wanted)));
    everyHop.hidden = !bar;
    link.href = linkTo({ id: request.id, ...(level.value && { level: level.value }), ...(bar && { hop }) });
    history.replaceState(null, "", link.href + (wanted ? `#${FAILED_LINE}` : ""));
  }

  function goToLine(event) {
    event.preventDefault();
    hop = null;
    level.value = "";
    show(request.failure.line);
    const row = document.getElementById(FAILED_LINE);
    row.focus({ preventScroll: true });
    row.scrollIntoView({ block: "center" });
  }

  show(location.hash === `#${FAILED_LINE}` ? request.failure.line : undefined);
  const controls = element("div", { className: "controls" }, element("h2", {}, "Lines"), element("label", {}, "Level", level), count, everyHop);
  return [!request.onlyMentioned && failureBox(request, goToLine), ...timeline.nodes, controls, rows];
}

function mentionsOf(request) {
  const about = `${counted(request.mentions.length, "line")} with this id in the text. Such a line is not the request's own, and does not decide its outcome.`;
  return (
    request.mentions.length > 0 &&
    element("div", { className: "mentions" }, element("h2", {}, "Mentioned elsewhere"), element("p", { className: "faint" }, about), linesTable(request.mentions, request))
  );
}

export async function requestView(query) {
  const answer = await ask("request", { id: query.get("id") });
  const request = {
    ...answer,
    lines: answer.lines.filter((line) => !line.mention),
    mentions: answer.lines.filter((line) => line.mention),
    shortNames: shortNames(answer),
  };
  request.failure = failureOf(request);
  document.title = `${request.outcome === "FAILED" && !request.onlyMentioned ? "Failed: " : ""}${request.id} – Throughline`;
  const id = element("code", {}, request.id);
  const warning = request.mayBeIncomplete && notice("Lines may be missing: some were lost, removed or left out.");
  if (answer.hops.length + answer.lines.length === 0) {
    const none = element("p", {}, "No line has this id.");
    return element("section", {}, element("h1", {}, "Search for ", id), none, warning, await nearMatches(request.id), sourcesOf(request));
  }
  const link = element("a", { id: "link" }, "Link to this view");
  if (request.onlyMentioned) {
    const others = element("p", {}, "No line has this under an id key. Lines of other requests mention it.");
    const found = await nearMatches(request.id);
    return element("section", {}, element("h1", {}, "Search for ", id), others, warning, found, request.lines.length > 0 && hopsAndLines(request, query, link), mentionsOf(request), sourcesOf(request));
  }
  const services = new Set([...request.hops, ...request.lines].map((each) => each.service));
  const facts = [localTime(request.start), duration(request.durationMs), counted(services.size, "service")];
  return element(
    "section",
    {},
    element("h1", {}, "Request ", id, " ", outcomeOf(request)),
    element("p", { className: "faint" }, `${facts.join(" · ")} · `, sourcesLink(request), " · ", link),
    warning,
    hopsAndLines(request, query, link),
    mentionsOf(request),
    sourcesOf(request),
  );
}
