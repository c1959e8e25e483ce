// What the reader has chosen, and the helpers that every part of the page shares.

const state = {
  // All panels share the camera. At zoom 1 everything fits.
  camera: { zoom: 1, at: centre(bounds) },
  shown: { cells: true, halos: true, pins: true, labels: true, violations: true },
  map: "",
  // The frame of the replay, or null for the result.
  frame: null,
  // Macros and pins are known by name, which holds across the placements that are compared.
  selected: null,
  hovered: null,
  matches: null,
};

const panels = [];
let paintRequest = 0, floorIsStale = false;

// Paints at most once for each refresh of the screen. A hover needs only the overlay.
function repaint({ overlayOnly = false } = {}) {
  floorIsStale ||= !overlayOnly;
  paintRequest ||= requestAnimationFrame(() => {
    const whole = floorIsStale;
    paintRequest = 0;
    floorIsStale = false;
    for (const panel of panels) panel.paint(whole);
  });
}

const byId = id => document.getElementById(id);

// Strings among the children become text nodes, never markup.
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

const div = (className, ...children) => element("div", { className }, ...children);

// A long name breaks after a divider, if it can.
const nameNode = (className, name) => div(className, ...levels(name).flatMap(level => [level, element("wbr", {})]));

// Returns a cleared context that draws in CSS pixels at the screen's own resolution.
function freshContext(canvas, width = canvas.clientWidth, height = canvas.clientHeight) {
  const columns = Math.round(width * devicePixelRatio), rows = Math.round(height * devicePixelRatio);
  if (canvas.width !== columns || canvas.height !== rows) Object.assign(canvas, { width: columns, height: rows });
  const context = canvas.getContext("2d");
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.clearRect(0, 0, width, height);
  return context;
}

const { fontFamily } = getComputedStyle(document.body);
const accent = getComputedStyle(document.body).getPropertyValue("--accent");
