// The plots of `size`: each measure against the core's area. One point is current, and its panel alone is shown.

const plotSize = { width: 260, height: 128, left: 58, right: 12, top: 22, bottom: 22 };

function svg(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

// Maps the range of values to that of pixels. Equal values lie at its start.
function scaleOf(values, from, to) {
  const low = Math.min(...values), span = Math.max(...values) - low;
  return value => from + (to - from) * (span ? (value - low) / span : 0);
}

function plot(points, measure) {
  const { width, height, left, right, top, bottom } = plotSize, inset = 8;
  const valueOf = point => point.measures[measure].value, areaText = point => `${Math.round(point.area).toLocaleString("en")} µm²`;
  const x = scaleOf(points.map(point => point.area), left + inset, width - right - inset);
  const y = scaleOf(points.map(valueOf), height - bottom - inset, top + inset / 2);
  const byValue = points.toSorted((a, b) => valueOf(a) - valueOf(b));
  const label = (text, x, y, anchor) => svg("text", { x, y, "text-anchor": anchor }, text);
  const dots = points.map((point, index) => {
    const { name, text } = point.measures[measure], title = `${data.ranking[index].name}\n${areaText(point)}, ${name} ${text}`;
    const kind = `point ${point.passes ? "passes" : "fails"}${point.chosen ? " chosen" : ""}`;
    const dot = svg("circle", { class: kind, cx: x(point.area), cy: y(valueOf(point)), r: 5, role: "button", "data-index": index }, svg("title", {}, title));
    dot.onclick = () => showPoint(index);
    return dot;
  });
  return svg("svg", { viewBox: `0 0 ${width} ${height}`, width, height },
    svg("path", { class: "axes", d: `M${left} ${top}V${height - bottom}H${width - right}` }),
    label(points[0].measures[measure].name.replace(/ um$/, " µm"), left, top - 8, "start"),
    label(areaText(points[0]), left, height - 6, "start"), label(areaText(points.at(-1)), width - right, height - 6, "end"),
    ...[byValue[0], byValue.at(-1)].map(point => label(point.measures[measure].text, left - 5, y(valueOf(point)) + 4, "end")),
    ...dots.toSorted((a, b) => a.matches(".chosen") - b.matches(".chosen")));
}

function showPoint(index) {
  panels.forEach((panel, i) => panel.node.hidden = i !== index);
  for (const dot of document.querySelectorAll("#trade .point")) dot.classList.toggle("current", Number(dot.dataset.index) === index);
  byId("size").value = index;
  byId("figures").replaceChildren();
  showFigures(data.ranking[index]);
  listPaths([scenes[index]]);
  if (state.selected) select(scenes[index], state.selected);
  arrangePanels();
  repaint();
}

function showTrade(points) {
  // Points can hide each other, and a keyboard cannot reach them.
  const list = element("select", { id: "size", ariaLabel: "The size to show", onchange: () => showPoint(Number(list.value)) },
    ...points.map((point, index) => element("option", { value: index }, data.ranking[index].name + (point.chosen ? ", chosen" : ""))));
  const help = div("muted", "Against the core's area. Click a point for its floorplan. Green is chosen, blue passes, hollow fails. ", list);
  const plots = element("div", { id: "trade" }, ...points[0].measures.map((_, measure) => plot(points, measure)), help);
  byId("ranking").after(plots);
  panels.forEach(panel => panel.node.querySelector(".caption")?.remove());
  showPoint(Math.max(points.findIndex(point => point.chosen), 0));
}
