// One placement on the screen: its camera, and the pointer over it.

const closestZoom = 2000, fitMargin = 16;

function moveCamera(zoom, at) {
  state.camera = { zoom, at: at.map((value, axis) => clamp(value, bounds[axis], bounds[axis + 2])) };
  byId("zoom").value = `${Math.round(100 * zoom)}%`;
  repaint();
}

const fitAll = () => moveCamera(1, centre(bounds));

// Keeps the point under the pointer where it is.
function zoomBy(factor, fixed = state.camera.at) {
  const { zoom, at } = state.camera, next = clamp(zoom * factor, 0.5, closestZoom);
  moveCamera(next, at.map((value, axis) => fixed[axis] + (value - fixed[axis]) * zoom / next));
}

// Centres a box, with enough around it to see where it is.
function zoomTo(box) {
  const share = Math.max(...[0, 1].map(axis => (box[axis + 2] - box[axis]) / (bounds[axis + 2] - bounds[axis])));
  moveCamera(clamp(0.25 / share, 1, 12), centre(box));
}

class Panel {
  floor = element("canvas", { role: "img", ariaLabel: "The placement" });
  overlay = element("canvas", {});
  surface = div("view", this.floor, this.overlay);
  // The last place of each pointer that is down, and how far they have moved since.
  pointers = new Map();
  travelled = 0;

  constructor(scene) {
    this.scene = scene;
    this.node = div("panel", ...(scenes.length > 1 ? [div("caption", scene.title)] : []), this.surface);
    const on = (type, handle) => this.surface.addEventListener(type, handle, { passive: false });
    on("wheel", event => this.wheel(event));
    on("pointerdown", event => this.press(event));
    on("pointermove", event => this.pointers.has(event.pointerId) ? this.drag(event) : this.hover(event));
    on("pointerup", event => this.release(event));
    on("pointercancel", event => this.pointers.delete(event.pointerId));
    on("pointerleave", () => this.showTip(null));
    on("dblclick", event => zoomBy(2, this.locate(event)));
    new ResizeObserver(() => repaint()).observe(this.surface);
  }

  view() {
    const { clientWidth: width, clientHeight: height } = this.surface, { zoom, at: [atX, atY] } = state.camera;
    const fit = (pixels, axis) => Math.max(pixels - 2 * fitMargin, 1) / (bounds[axis + 2] - bounds[axis]);
    const scale = zoom * Math.min(fit(width, 0), fit(height, 1));
    return { scene: this.scene, width, height, scale, x: x => width / 2 + (x - atX) * scale, y: y => height / 2 - (y - atY) * scale };
  }

  paint(whole) {
    if (this.node.hidden) return;
    const view = this.view();
    if (whole) paintFloor(freshContext(this.floor), view);
    paintOverlay(freshContext(this.overlay), view);
  }

  // The point of the die that an event is over.
  locate({ clientX, clientY }) {
    const { left, top } = this.surface.getBoundingClientRect(), view = this.view(), { at } = state.camera;
    return [at[0] + (clientX - left - view.width / 2) / view.scale, at[1] - (clientY - top - view.height / 2) / view.scale];
  }

  macroAt(at) {
    return posesAt(this.scene, state.frame).findLast(macro => partsOf(macro).some(part => holds(part, at)));
  }

  pinAt(at) {
    const distance = pin => Math.hypot(pin.at[0] - at[0], pin.at[1] - at[1]), reach = 5 / this.view().scale;
    return this.scene.ioPins.filter(pin => distance(pin) <= reach).sort((a, b) => distance(a) - distance(b))[0];
  }

  wheel(event) {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    // A pinch on a touchpad comes as small steps with the control key.
    zoomBy(Math.exp(-clamp(pixels * (event.ctrlKey ? 5 : 1), -300, 300) / 400), this.locate(event));
  }

  press(event) {
    if (event.button === 2) return;
    if (this.pointers.size === 0) this.travelled = 0;
    this.pointers.set(event.pointerId, event);
    this.surface.setPointerCapture(event.pointerId);
  }

  drag(event) {
    const apart = (a, b) => Math.max(Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY), 1);
    const last = this.pointers.get(event.pointerId);
    const other = [...this.pointers.values()].find(pointer => pointer !== last);
    this.pointers.set(event.pointerId, event);
    this.travelled += apart(event, last);
    this.showTip(null);
    if (other) return zoomBy(apart(event, other) / apart(last, other), this.locate(other));
    const from = this.locate(last), to = this.locate(event);
    moveCamera(state.camera.zoom, state.camera.at.map((value, axis) => value + from[axis] - to[axis]));
  }

  release(event) {
    const wasClick = this.pointers.delete(event.pointerId) && this.travelled < 5;
    if (wasClick) select(this.scene, this.macroAt(this.locate(event))?.name ?? null);
  }

  hover(event) {
    const at = this.locate(event), pin = this.pinAt(at), macro = pin ? undefined : this.macroAt(at);
    const heat = heatAt(this.scene, at);
    byId("pointer").value = position(at, 1) + (heat && ` · ${heat}`);
    this.surface.classList.toggle("pointing", Boolean(macro));
    const lines = pin ? [nameNode("name", pin.name), div("muted", `IO pin at ${position(pin.at)}`)]
      : macro ? describeMacro(macro)
      : this.scene.areas.filter(area => holds(area.box, at)).slice(-3).map(area => div("", `${area.kind} ${area.name}`));
    const reach = 6 / this.view().scale;
    const broken = state.frame ? [] : this.scene.violations.filter(({ boxes = [] }) => boxes.some(box => holds(atLeast(box, reach), at)));
    this.showTip(macro, [...lines, ...broken.slice(0, 3).map(({ message }) => div("", `⚠ ${message}`))], event);
  }

  showTip(macro, lines = [], event) {
    highlight(macro?.name ?? null);
    const tip = byId("tooltip");
    tip.hidden = lines.length === 0;
    if (tip.hidden) return;
    tip.replaceChildren(...lines);
    // Measured at the left edge, where the window does not squeeze it.
    tip.style.left = "0";
    const beside = (at, size, limit) => `${at + size + 20 < limit ? at + 14 : Math.max(at - size - 14, 0)}px`;
    const { offsetWidth, offsetHeight } = tip;
    tip.style.left = beside(event.clientX, offsetWidth, innerWidth);
    tip.style.top = beside(event.clientY, offsetHeight, innerHeight);
  }
}

function highlight(name) {
  if (name === state.hovered) return;
  state.hovered = name;
  repaint({ overlayOnly: true });
}

function describeMacro({ name, master, box, size, orient, fixed, unplaced, slack }) {
  const place = unplaced ? "not placed" : `${position(box, state.frame ? 1 : 4)} · ${orientNames[orient]}${fixed ? " · fixed" : ""}`;
  const shape = `${microns(size[0])} × ${microns(size[1])} ${lengthUnit}`;
  return [nameNode("name", name), div("muted", master ? `${master} · ${shape}` : shape), div("muted", place), ...slackLines({ slack })];
}
