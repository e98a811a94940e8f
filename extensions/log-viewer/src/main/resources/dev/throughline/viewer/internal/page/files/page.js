// Chooses the view. All state is in the address, so every view can be shared and Back works.
import { ask, element, linkTo, notice } from "./dom.js";
import { listView } from "./list.js";
import { requestView } from "./request.js";
import { toolView } from "./tool.js";

const query = new URLSearchParams(location.search);
const main = document.querySelector("main");
const nav = document.querySelector("nav");
const search = document.querySelector("#search");

search.value = query.get("id") ?? "";
document.addEventListener("keydown", (event) => {
  if (event.key === "/" && !event.target.matches("input") && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    search.focus();
    search.select();
  }
});

async function showTabs() {
  let current = nav.firstElementChild;
  for (const tab of await ask("tabs")) {
    const link = nav.appendChild(element("a", { href: linkTo({ tab }) }, tab));
    current = tab === query.get("tab") ? link : current;
  }
  current.ariaCurrent = "page";
}

function view() {
  if (query.has("tab")) {
    return toolView(query.get("tab"));
  }
  return query.get("id")?.trim() ? requestView(query) : listView(query);
}

/** The browser cannot keep the place itself, because a view is empty until its answer comes. */
function keepPlace() {
  const key = () => `place ${location.search}`;
  const place = JSON.parse(sessionStorage.getItem(key()));
  if (place && performance.getEntriesByType("navigation")[0]?.type !== "navigate") {
    // New requests may have pushed down the link that was followed.
    const link = [...main.querySelectorAll(".requests a")].find(({ href }) => href === place.href);
    link?.focus({ preventScroll: true });
    scrollTo(0, link ? scrollY + link.getBoundingClientRect().top - place.top : place.scrollY);
  }
  history.scrollRestoration = "manual";
  let followed;
  main.addEventListener("click", ({ target }) => (followed = target.closest(".requests a")));
  addEventListener("pagehide", () =>
    sessionStorage.setItem(key(), JSON.stringify({ scrollY, href: followed?.href, top: followed?.getBoundingClientRect().top })),
  );
}

try {
  await showTabs();
  main.replaceChildren(await view());
} catch (failure) {
  main.replaceChildren(notice(failure.message));
}
main.ariaBusy = "false";
if (location.hash) {
  document.getElementById(location.hash.slice(1))?.scrollIntoView({ block: "center" });
}
keepPlace();
