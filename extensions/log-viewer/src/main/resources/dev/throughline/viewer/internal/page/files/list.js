// The list of recent requests.
import { ask, cell, duration, element, linkTo, localTime, notes, notice, table } from "./dom.js";

function filters(query) {
  const text = (label, name, placeholder) =>
    element("label", {}, label, element("input", { name, placeholder, value: query.get(name) ?? "" }));
  const failed = element("input", { type: "checkbox", name: "failed", checked: query.has("failed") });
  return element(
    "form",
    { className: "controls", action: "/", ariaLabel: "Filters" },
    element("label", {}, failed, "Failed"),
    text("Slower than", "slower-than", "500ms"),
    text("Field", "field", "userId=u1"),
    element("button", {}, "Filter"),
  );
}

function row(request) {
  return element(
    "tr",
    {},
    cell("time", localTime(request.timestamp)),
    cell("id", element("a", { href: linkTo({ id: request.requestId }) }, request.requestId)),
    cell("number", duration(request.durationMs)),
    cell(request.failed ? "bad" : "faint", request.failed ? "FAILED" : "ok"),
    cell("name", request.service),
    cell("text", request.title),
  );
}

function results({ requests, limit, notes: texts }) {
  const headings = ["Started", "Id", "Took", "Outcome", "Service", "Began with"];
  return [
    requests.length === 0
      ? element("p", {}, "No request matches.")
      : table("requests", headings, element("tbody", {}, requests.map(row))),
    requests.length === limit && element("p", { className: "faint" }, `These are the newest ${limit}.`),
    notes(texts),
  ];
}

export async function listView(query) {
  const found = await ask("requests", query).then(results, (failure) => notice(failure.message));
  return element("section", {}, element("h1", {}, "Recent requests"), filters(query), found);
}
