// Search, the selected macro, violations, layers and the legend.

const longestList = 200;

const item = (onclick, ...children) => element("button", { className: "item", onclick }, ...children);

function macroItem(name, onclick, ...children) {
  return Object.assign(item(onclick, ...children), { onpointerenter: () => highlight(name), onpointerleave: () => highlight(null) });
}

const firstShown = () => panels.find(panel => !panel.node.hidden)?.scene ?? scenes[0];

function select(scene, name) {
  const macro = scene.macroNamed.get(name);
  state.selected = macro ? name : null;
  byId("selection").hidden = !macro;
  repaint({ overlayOnly: true });
  if (!macro) return;
  byId("details").replaceChildren(...describeMacro(macro));
  const links = macro.links ?? [];
  byId("links").replaceChildren(...links.map(link => linkItem(scene, macro, link, links[0].strength)));
  if (links.length === 0) byId("links").append(div("muted", "No macro or pin is wired to it, directly or through a few cells."));
  if (macro.cells) byId("links").append(div("key muted", "Orange dots are a sample of the cells on its nets."));
}

function linkItem(scene, from, link, strongest) {
  const bar = div("bar");
  bar.style.width = `${100 * link.strength / strongest}%`;
  const way = link.hops === 0 ? "direct" : `via ${counted(link.hops, "cell")}`;
  const strength = div("strength muted", div("", bar), `${counted(Number(link.strength.toPrecision(2)), "wire")} · ${way}`);
  if (link.macro >= 0) {
    const { name } = scene.macros[link.macro];
    return macroItem(name, () => select(scene, name), Object.assign(nameNode("", relativeName(name, from.name)), { title: name }), strength);
  }
  const pin = scene.terminals[link.terminal ?? 0];
  const name = link.pins > 1 ? `${pin.bus}, ${link.pins} pins` : plain(pin.name);
  const note = pin.at ? "" : " (not placed)";
  return item(() => pin.at && zoomTo([...pin.at, ...pin.at]), `${pin.io ? "IO" : "Fixed pin"} ${name}${note}`, strength);
}

// Leaves out the levels of hierarchy that a name shares with its neighbour.
function relativeName(name, neighbour) {
  const own = levels(plain(name)), others = levels(plain(neighbour));
  const from = own.findIndex((level, i) => level !== others[i]);
  const to = own.findLastIndex((level, i) => level !== others[i + others.length - own.length]) + 1;
  if (from < 0 || to <= from) return plain(name);
  // The word joiner keeps the dots on the name's line.
  return `${from > 0 ? "…\u2060" : ""}${own.slice(from, to).join("")}`.replace(/[/.]$/, "…");
}

// Each word of the query must occur, in any order. * stands for anything.
function search(query) {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean).map(word => word.split("*"));
  const inOrder = (text, parts) => {
    let from = 0;
    return parts.every(part => {
      const at = text.indexOf(part, from);
      from = at + part.length;
      return at >= 0;
    });
  };
  const { macros, ioPins } = firstShown();
  showMatches(words.length ? [...macros, ...ioPins].filter(({ searchText }) => words.every(parts => inOrder(searchText, parts))) : null);
}

function showMatches(found) {
  state.matches = found && new Set(found.map(({ name }) => name));
  const cut = found?.length > longestList ? `; the first ${longestList} are listed` : "";
  byId("found").textContent = found ? `${found.length || "Nothing"} found${cut}` : "";
  byId("results").replaceChildren(...(found ?? []).slice(0, longestList).map(({ name, box }) => macroItem(name, event => {
    for (const row of byId("results").children) row.classList.toggle("current", row === event.currentTarget);
    select(firstShown(), name);
    zoomTo(firstShown().macroNamed.get(name)?.box ?? box);
  }, nameNode("", plain(name)))));
  for (const row of byId("families").children) row.classList.remove("current");
  repaint();
}

function setUpSearch() {
  const input = byId("search"), results = byId("results");
  input.oninput = () => search(input.value);
  input.onkeydown = event => {
    if (event.key !== "Enter") return;
    const next = results.querySelector(".current")?.nextElementSibling ?? results.firstElementChild;
    next?.click();
    next?.scrollIntoView({ block: "nearest" });
  };
}

function setUpViolations() {
  const all = scenes.flatMap(scene => scene.violations.map(violation => ({ scene, ...violation })));
  const section = byId("violations");
  section.hidden = all.length === 0;
  section.querySelector("h2").textContent = counted(all.length, "violation");
  section.querySelector(".list").append(...all.slice(0, longestList).map(({ scene, rule, message, boxes }) =>
    item(() => boxes && zoomTo(union(boxes)), div("name", scenes.length > 1 ? `${rule} in ${scene.title}` : rule), message)));
  if (all.length > longestList) section.append(div("muted", `The first ${longestList} are listed.`));
}

const choice = (title, properties) => element("label", {}, element("input", properties), title);

function showMap(name) {
  const layer = heatLayers[name];
  state.map = name;
  byId("scale").hidden = !layer;
  if (layer) {
    byId("ramp").style.background = `linear-gradient(to right, ${layer.ramp})`;
    byId("scale-top").textContent = layer.show(layer.max);
  }
  repaint();
}

function setUpLayers() {
  const maps = Object.entries(heatLayers).filter(([, layer]) => layer.max > 0);
  byId("maps").append(...[["", { title: "Floorplan" }], ...maps].map(([name, { title }]) =>
    choice(title, { type: "radio", name: "map", value: name, checked: !name, onchange: () => showMap(name) })));
  const toggles = { labels: "Labels", halos: "Halos", pins: "Pins" };
  if (scenes.some(scene => scene.cloud.length)) toggles.cells = "Cells";
  if (scenes.some(scene => scene.violations.length)) toggles.violations = "Violations";
  byId("toggles").append(...Object.entries(toggles).map(([name, title]) => choice(title, {
    type: "checkbox", value: name, checked: true,
    onchange: event => {
      state.shown[name] = event.target.checked;
      repaint();
    },
  })));
}

function swatch({ styles, thin }) {
  const canvas = element("canvas", {}), size = { width: 24, height: 12 };
  const context = freshContext(canvas, size.width, size.height), step = size.width / styles.length, inset = thin ? 4.5 : 0;
  styles.forEach((style, i) => paintBox(context, size, [i * step, inset, (i + 1) * step, size.height - inset], style));
  return canvas;
}

function setUpLegend() {
  const [{ families, macros }] = scenes;
  byId("families").append(...families.map((key, family) => {
    const row = item(() => {
      const wasCurrent = row.classList.contains("current");
      byId("search").value = "";
      showMatches(wasCurrent ? null : macros.filter(macro => macro.family === family));
      row.classList.toggle("current", !wasCurrent);
    }, swatch(key), nameNode("", key.text));
    row.classList.add("key");
    return row;
  }));
  byId("symbols").append(...(data.symbols ?? []).map(key => div("key", swatch(key), key.text)));
}
