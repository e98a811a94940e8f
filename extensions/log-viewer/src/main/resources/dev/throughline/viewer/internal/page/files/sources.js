// Where an answer came from, and what could not be read there.
import { element } from "./dom.js";

const LISTED_OPEN = 12;

export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** Maps each source's name to the shortest end of it that no other source has. */
export function shortNames({ sources }) {
  const ends = (name) => name.split(/(?<=[/\\])/).map((_, i, parts) => parts.slice(-i - 1).join(""));
  const uses = new Map();
  sources.flatMap(({ name }) => ends(name)).forEach((end) => uses.set(end, (uses.get(end) ?? 0) + 1));
  return new Map(sources.map(({ name }) => [name, ends(name).find((end) => uses.get(end) === 1) ?? name]));
}

/** For the top of a view, so that a note is not missed below a long table. */
export function sourcesLink({ sources, notes }) {
  const text = counted(sources.length, "source") + (notes.length > 0 ? `, ${counted(notes.length, "note")}` : "");
  return element("a", { href: "#sources", className: notes.length > 0 ? "warn" : "" }, text);
}

export function sourcesOf({ sources, notes }) {
  const item = ({ name, store, lines }) => {
    const facts = (store ? " store" : " log") + (lines === null ? "" : `, ${counted(lines, "line")} of this request`);
    return element("li", {}, element("code", {}, name), element("span", { className: "faint" }, facts));
  };
  return element(
    "footer",
    { id: "sources" },
    element(
      "details",
      { open: sources.length <= LISTED_OPEN },
      element("summary", {}, `Sources (${sources.length})`),
      element("ul", { className: "sources" }, [...sources].sort((a, b) => b.lines - a.lines).map(item)),
    ),
    notes.length > 0 && element("ul", { className: "notes" }, notes.map((text) => element("li", {}, text))),
  );
}
