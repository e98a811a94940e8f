// Lists of requests: the recent ones, and those that a search finds.
import { ask, cell, duration, element, linkTo, localTime, notice, originOf, outcomeOf, table } from "./dom.js";
import { sourcesLink, sourcesOf } from "./sources.js";

function filters(query) {
  const text = (label, name, placeholder, value = query.get(name) ?? "") =>
    element("label", {}, label, element("input", { name, placeholder, value }));
  const fields = query.has("field") ? query.getAll("field") : [""];
  const failed = element("input", { type: "checkbox", name: "failed", checked: query.has("failed") });
  const origins = [...new Set(["", "missing,refused", "missing", "refused", query.get("origin") ?? ""])].map((value) =>
    element("option", { value, selected: value === query.get("origin") }, value.replaceAll(",", " or ") || "any"),
  );
  return element(
    "form",
    { className: "filters", action: "/", ariaLabel: "Filters" },
    text("Id starts with", "id-start", "4bf92f"),
    text("Text", "text", "timed out"),
    fields.map((field) => text("Field", "field", "userId=u1", field)),
    text("Service", "service", "orders"),
    text("Since", "since", "15m or 09:30"),
    text("Until", "until", "2026-12-01"),
    element("label", {}, "Id was", element("select", { name: "origin" }, origins)),
    element("label", { className: "check" }, failed, "Failed"),
    text("Slower than", "slower-than", "500ms"),
    element("button", {}, "Filter"),
    query.size > 0 && element("a", { href: "/" }, "Clear"),
  );
}

function row(request) {
  return element(
    "tr",
    {},
    cell("time", localTime(request.timestamp)),
    cell("id", element("a", { href: linkTo({ id: request.requestId }), title: request.requestId }, request.requestId)),
    cell("number", duration(request.durationMs)),
    cell("", outcomeOf(request), request.failedService && element("span", { className: "blamed", title: request.failedService }, `in ${request.failedService}`)),
    cell("name", request.service),
    cell("text", request.title, originOf(request)),
  );
}

function pages({ page, lastPage, more }, filter) {
  const link = (rel, to, text) =>
    element("a", { rel, href: linkTo([...new URLSearchParams(filter)].filter(([name]) => name !== "page").concat([["page", to]])) }, text);
  const older = page < lastPage ? link("next", page + 1, "Older requests") : "There are older requests. Set Until to see them.";
  return (page > 1 || more) && element("p", { className: "controls" }, page > 1 && link("prev", page - 1, "Newer requests"), `Page ${page}`, more && element("span", {}, older));
}

function results(answer, filter) {
  const { requests } = answer;
  const headings = ["Started", "Id", "Took", "Outcome", "Service", "Began with"];
  return [
    requests.length === 0
      ? element("p", {}, "No request matches.")
      : table("requests", headings, element("tbody", {}, requests.map(row))),
    pages(answer, filter),
  ];
}

/** What someone may have meant by words that are no whole id. */
export async function nearMatches(words) {
  const searches = [
    ["Ids that start with it", { "id-start": words }],
    ...(words.indexOf("=") > 0 ? [["Requests with this field", { field: words }]] : []),
    ["Requests with this text", { text: words }],
  ];
  const parts = [];
  for (const [heading, filter] of searches) {
    const found = await ask("requests", filter);
    if (found.requests.length > 0) {
      parts.push(element("div", { className: "controls" }, element("h2", {}, heading), element("a", { href: linkTo(filter) }, "Filter these")), ...results(found, filter));
    }
  }
  return parts.length > 0 ? parts : element("p", {}, "No id starts with it, and no request has it as text.");
}

export async function listView(query) {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const found = await ask("requests", [...query, ["zone", zone]]).then(
    (answer) => [element("p", { className: "faint" }, `${answer.requests.length} shown · `, sourcesLink(answer)), ...results(answer, query), sourcesOf(answer)],
    (failure) => notice(failure.message),
  );
  return element("section", {}, element("h1", {}, "Recent requests"), filters(query), found);
}
