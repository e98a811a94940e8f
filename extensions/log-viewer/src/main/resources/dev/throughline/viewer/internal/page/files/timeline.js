// A request's hops, as bars under a time axis.
import { cell, duration, element, fieldsOf, fill, folded, originOf, sinceStart, table } from "./dom.js";

const MOST_STEPS = 5;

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
  const body = (label, text) => text !== null && element("pre", {}, folded("", `${label}: ${text}`));
  return element(
    "details",
    {},
    element("summary", {}, element("span", { className: "faint" }, hop.transport), " ", hop.operation, originOf(hop)),
    fieldsOf(hop.fields),
    body("request", hop.requestBody),
    body("response", hop.responseBody),
  );
}

/** Round times, 1, 2 or 5 of a power of ten apart, each with its place in per cent. */
function ticksOf(totalMs) {
  if (!totalMs) {
    return [];
  }
  const power = 10 ** Math.floor(Math.log10(totalMs / MOST_STEPS));
  const step = [1, 2, 5, 10].map((times) => times * power).find((each) => totalMs / each <= MOST_STEPS) ?? 10 * power;
  const [unit, size] = step >= 1000 ? ["s", 1000] : ["ms", 1];
  return Array.from({ length: Math.floor(totalMs / step) + 1 }, (_, i) => ({
    label: i === 0 ? "0" : `${Number(((i * step) / size).toPrecision(6))} ${unit}`,
    place: (100 * i * step) / totalMs,
  }));
}

function placed(className, place, ...children) {
  const made = element("div", { className }, ...children);
  made.style.left = `${place}%`;
  return made;
}

function hopRow(hop, totalMs, ticks, choose) {
  const failed = hop.outcome === "FAILED";
  const bar = placed(failed ? "bar failed" : hop.number ? "bar" : "bar guessed", (100 * hop.sinceStartMs) / (totalMs || 1));
  bar.style.width = `${(100 * hop.durationMs) / (totalMs || 1)}%`;
  const label = `starts at ${sinceStart(hop.sinceStartMs)}`;
  const grid = ticks.map(({ place }) => placed("grid", place));
  const row = element(
    "tr",
    {},
    cell("faint", hop.number ? `#${hop.number}` : ""),
    cell("name", element("button", { type: "button", title: "Show only its lines" }, hop.service)),
    cell("text", operationOf(hop)),
    cell(failed ? "bad" : "faint", [...new Set([hop.outcome, hop.status])].filter(Boolean).join(" ")),
    cell("number", duration(hop.durationMs)),
    cell("track", element("div", { role: "img", ariaLabel: label, title: label }, grid, bar)),
  );
  row.dataset.key = hop.key;
  row.onclick = ({ target }) => {
    // Reading a chosen hop's details does not give up the choice.
    if (!target.closest("details") || !row.querySelector("[aria-pressed=true]")) {
      choose(hop.key);
    }
  };
  return row;
}

/** What stands for a bar in the address. A hop's number would not do: it grows when a hop that began earlier ends. */
function keyOf(bar) {
  return bar.number ? (bar.hopId ?? `${bar.service} ${bar.timestamp} ${bar.durationMs}`) : `of ${bar.service}`;
}

/** Calls `choose` with the key of a bar that is clicked. `select` takes a key or a hop's number, marks that bar, and returns it. */
export function timelineOf(request, choose) {
  const bars = barsOf(request).map((bar) => ({ ...bar, key: keyOf(bar) }));
  const ticks = ticksOf(request.durationMs);
  const body = element("tbody");
  const axis = element("div", { className: "axis", ariaLabel: "Time since the start" }, ticks.map(({ place, label }) => placed("tick", place, label)));
  const hops = table("hops", ["Hop", "Service", "Operation", "Outcome", "Took", axis], body);
  const more = fill(body, bars, (hop) => hopRow(hop, request.durationMs, ticks, choose));
  return {
    nodes: bars.length > 0 ? [element("h2", {}, "Hops"), hops, more] : [],
    select(key) {
      const chosen = bars.find((bar) => bar.key === key) ?? bars.find((bar) => bar.number && String(bar.number) === key);
      for (const row of body.rows) {
        row.querySelector("button").ariaPressed = String(row.dataset.key === chosen?.key);
      }
      // A service that had no hops when the link was made may have some by now.
      return chosen ?? (key?.startsWith("of ") ? { key, service: key.slice("of ".length) } : undefined);
    },
  };
}
