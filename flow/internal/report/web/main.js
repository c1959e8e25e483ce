// Puts the page together.

const panelsAtFirst = 4;

function showFigures({ name, figures }) {
  byId("subtitle").textContent = name;
  byId("figures").append(...figures.map(([title, value]) => div("", element("dt", {}, title), element("dd", {}, value))));
}

function showRanking(ranking) {
  const titles = [...new Set(ranking.flatMap(({ figures }) => figures.map(([title]) => title)))];
  const row = (tag, cells) => element("tr", {}, ...cells.map(cell => element(tag, {}, cell)));
  const rows = ranking.map(({ name, figures }, index) => {
    const panel = panels[index], values = new Map(figures);
    const toggle = choice(`${index + 1}. ${name}`, {
      type: "checkbox", disabled: !panel, checked: index < panelsAtFirst,
      onchange: event => {
        panel.node.hidden = !event.target.checked;
        arrangePanels();
      },
    });
    return row("td", [toggle, ...titles.map(title => values.get(title) ?? "")]);
  });
  byId("subtitle").textContent = `${ranking.length} placements, best first`;
  byId("ranking").append(element("table", {}, element("thead", {}, row("th", ["Placement", ...titles])), element("tbody", {}, ...rows)));
  byId("ranking").hidden = false;
}

// Chooses the number of columns that shows the dies largest.
function arrangePanels() {
  const grid = byId("panels"), count = panels.filter(panel => !panel.node.hidden).length;
  const scaleWith = columns => Math.min(
    grid.clientWidth / columns / (bounds[2] - bounds[0]),
    grid.clientHeight / Math.ceil(count / columns) / (bounds[3] - bounds[1]));
  let best = 1;
  for (let columns = 2; columns <= count; columns++) if (scaleWith(columns) > scaleWith(best)) best = columns;
  grid.style.gridTemplateColumns = `repeat(${best}, minmax(0, 1fr))`;
}

function setUpControls() {
  const zoomIn = () => zoomBy(1.5), zoomOut = () => zoomBy(1 / 1.5);
  const pan = (...steps) => () => {
    const { zoom, at } = state.camera;
    moveCamera(zoom, at.map((value, axis) => value + steps[axis] * (bounds[axis + 2] - bounds[axis]) / zoom / 10));
  };
  byId("zoom-in").onclick = zoomIn;
  byId("zoom-out").onclick = zoomOut;
  byId("fit").onclick = fitAll;
  const keys = {
    "+": zoomIn, "=": zoomIn, "-": zoomOut, 0: fitAll, "/": () => byId("search").select(),
    ArrowLeft: pan(-1, 0), ArrowRight: pan(1, 0), ArrowUp: pan(0, 1), ArrowDown: pan(0, -1),
  };
  addEventListener("keydown", event => {
    if (event.key === "Escape") {
      byId("search").value = "";
      byId("search").blur();
      showMatches(null);
      select(scenes[0], null);
    }
    const forInput = event.target === byId("search") || event.target.matches("input") && event.key.startsWith("Arrow");
    if (!keys[event.key] || forInput || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
  });
}

panels.push(...scenes.map(scene => new Panel(scene)));
for (const panel of panels.slice(panelsAtFirst)) panel.node.hidden = true;
byId("panels").append(...panels.map(panel => panel.node));
new ResizeObserver(arrangePanels).observe(byId("stage"));
if (data.trade) showTrade(data.trade);
else if (scenes.length > 1) showRanking(data.ranking);
else showFigures(data.ranking[0]);
if (scenes.length === 1 && scenes[0].frames.length > 1) setUpReplay(scenes[0].frames);
setUpSearch();
setUpViolations();
setUpLayers();
setUpLegend();
setUpTiming();
setUpControls();
fitAll();
