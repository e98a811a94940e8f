// Another local tool, in a frame.
import { ask, element, notice } from "./dom.js";

export async function toolView(name) {
  const { url, state } = await ask("tab", { name });
  document.title = `${name} – Throughline`;
  if (state === "DOWN") {
    return notice(`${name} is down: nothing answers at ${url}. `, element("a", { href: location.href }, "Try again"));
  }
  if (state === "UNFRAMED") {
    const link = element("a", { href: url, target: "_blank", rel: "noopener" }, "Open it in a window of its own");
    return notice(`${name} does not allow being shown inside another page. `, link);
  }
  const sandbox = "allow-scripts allow-same-origin allow-forms allow-popups allow-downloads allow-modals";
  return element("iframe", { title: name, sandbox, src: url });
}
