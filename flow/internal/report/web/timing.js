// Macros coloured by their slack, and the worst paths.

const timedScenes = scenes.filter(scene => scene.timing);
for (const scene of timedScenes) {
  scene.timing.paths ??= [];
  scene.macros.forEach((macro, i) => macro.slack = scene.timing.slacks[i]);
}
Object.assign(state.shown, { slack: timedScenes.length > 0, paths: timedScenes.length > 0 });
state.path = null;

const picoseconds = time => `${time < 0 ? "−" : ""}${Math.abs(time)} ps`;

// One scale serves all placements. Pale is zero slack; each side reaches its extreme, and at least a twentieth of the clock.
const slackScale = (() => {
  const slacks = timedScenes.flatMap(({ timing }) => timing.slacks.filter(slack => slack !== null));
  const least = Math.max(Math.round((timedScenes[0]?.timing.clock ?? 0) / 20), 1);
  return { late: slacks.reduce((a, b) => Math.min(a, b), -least), early: slacks.reduce((a, b) => Math.max(a, b), least) };
})();

// Orange and blue stay apart for readers who confuse red and green, and leave red to violations.
function slackColour(slack) {
  if (slack === null || slack === undefined) return "#d9dce1ff";
  const pale = [250, 245, 232], [full, share] = slack < 0 ? [[232, 112, 32], slack / slackScale.late] : [[96, 160, 222], slack / slackScale.early];
  return `#${pale.map((value, i) => Math.round(value + (full[i] - value) * share).toString(16).padStart(2, "0")).join("")}ff`;
}

const macroStyle = macro => state.shown.slack ? { ...macro.style, fill: slackColour(macro.slack), stroke: "#4a5565" } : macro.style;

const slackLines = ({ slack }) => slack === undefined ? [] : [div("muted", slack === null ? "on no timed path" : `worst slack ${picoseconds(slack)}`)];

function paintPaths(context, view) {
  const paths = view.scene.timing?.paths ?? [], chosen = paths.includes(state.path) ? state.path : null;
  if (!state.shown.paths || state.frame) return;
  Object.assign(context, { lineJoin: "round", lineCap: "round" });
  for (const path of chosen ? [chosen] : paths.toReversed()) {
    const points = (path.points ?? []).map(point => screenPoint(view, point)), bold = path === (chosen ?? paths[0]);
    if (points.length === 0) continue;
    context.globalAlpha = bold ? 1 : 0.55;
    context.beginPath();
    for (const point of points) context.lineTo(...point);
    if (bold) strokePath(context, "#ffffffc0", 4.5);
    strokePath(context, "#8c1d6b", bold ? 2.25 : 1.25);
    // A ring marks the start, and a dot the end.
    for (const [point, fill] of [[points[0], "#ffffff"], [points.at(-1), "#8c1d6b"]]) {
      context.beginPath();
      context.arc(...point, bold ? 4 : 2.5, 0, 2 * Math.PI);
      context.fillStyle = fill;
      context.fill();
      context.stroke();
    }
  }
  context.globalAlpha = 1;
}

function pathItem(scene, path) {
  const title = `${picoseconds(path.slack)}${scenes.length > 1 && !data.trade ? ` in ${scene.title}` : ""}`;
  const row = item(() => {
    state.path = state.path === path ? null : path;
    for (const other of byId("paths").children) other.classList.toggle("current", other === row && state.path !== null);
    repaint();
  }, div("name", title), nameNode("muted", `from ${plain(path.from)}`), nameNode("muted", `to ${plain(path.to)}`));
  return row;
}

function listPaths(listed) {
  state.path = null;
  byId("paths").replaceChildren(...listed.flatMap(scene => (scene.timing?.paths ?? []).map(path => pathItem(scene, path))));
}

function setUpTiming() {
  if (timedScenes.length === 0) return;
  const { late, early } = slackScale, zero = 100 * late / (late - early);
  byId("timing").hidden = false;
  byId("slack-ramp").style.background = `linear-gradient(to right, ${slackColour(late)}, ${slackColour(0)} ${zero}%, ${slackColour(early)})`;
  byId("slack-ends").append(element("span", {}, picoseconds(late)), element("span", {}, picoseconds(early)));
  if (!data.trade) listPaths(timedScenes);
  const showLegend = () => {
    byId("slack-scale").hidden = !state.shown.slack;
    byId("families").hidden = state.shown.slack;
  };
  showLegend();
  byId("timing-toggles").append(...Object.entries({ slack: "Colour by slack", paths: "Worst paths" }).map(([name, title]) => choice(title, {
    type: "checkbox", value: name, checked: true,
    onchange: event => {
      state.shown[name] = event.target.checked;
      showLegend();
      repaint();
    },
  })));
}
