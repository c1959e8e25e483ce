// Paints a scene. A view has the scene, a width and a height, a scale, and x() and y() from the die to the screen.
// A screen box is [left, top, right, bottom].

const screenBox = (view, box) => [view.x(box[0]), view.y(box[3]), view.x(box[2]), view.y(box[1])];
const screenPoint = (view, [x, y]) => [view.x(x), view.y(y)];
const sized = box => [box[0], box[1], box[2] - box[0], box[3] - box[1]];
const inSight = (view, box) => box[2] > 0 && box[0] < view.width && box[3] > 0 && box[1] < view.height;
const paints = colour => colour && !colour.endsWith("00");

function atLeast(box, side) {
  const dx = Math.max(0, side - (box[2] - box[0])) / 2, dy = Math.max(0, side - (box[3] - box[1])) / 2;
  return [box[0] - dx, box[1] - dy, box[2] + dx, box[3] + dy];
}

function paintBox(context, view, box, style) {
  if (!inSight(view, box)) return;
  // Dashes and hatching cost by the pixel, also off the screen.
  const [left, top, right, bottom] = box.map((edge, i) => clamp(edge, -8, (i % 2 ? view.height : view.width) + 8));
  if (paints(style.fill)) {
    context.fillStyle = style.fill;
    context.fillRect(left, top, right - left, bottom - top);
  }
  if (paints(style.hatch)) {
    context.beginPath();
    for (let sum = Math.ceil((left + top) / 8) * 8; sum < right + bottom; sum += 8) {
      const from = Math.max(left, sum - bottom), to = Math.min(right, sum - top);
      context.moveTo(from, sum - from);
      context.lineTo(to, sum - to);
    }
    strokePath(context, style.hatch, 0.6);
  }
  if (paints(style.stroke)) {
    context.strokeStyle = style.stroke;
    context.lineWidth = style.width;
    if (style.dashed) context.setLineDash([4, 4]);
    context.strokeRect(left, top, right - left, bottom - top);
    if (style.dashed) context.setLineDash([]);
  }
}

// Paints a figure of the die, or with none its box.
function paintArea(context, view, box, figure, style) {
  if (!figure) return paintBox(context, view, screenBox(view, box), style);
  context.beginPath();
  for (const part of figure.parts) context.rect(...sized(screenBox(view, part)));
  if (paints(style.fill)) {
    context.fillStyle = style.fill;
    context.fill();
  }
  for (const part of figure.parts) paintBox(context, view, screenBox(view, part), { hatch: style.hatch });
  context.beginPath();
  for (const edge of figure.edges) {
    context.moveTo(view.x(edge[0]), view.y(edge[1]));
    context.lineTo(view.x(edge[2]), view.y(edge[3]));
  }
  if (paints(style.stroke)) strokePath(context, style.stroke, style.width);
}

// The true outline of a macro where it stands, if that is no rectangle.
function figureOf(macro) {
  const place = box => union([placePoint(macro, box[0], box[1]), placePoint(macro, box[2], box[3])].map(end => [...end, ...end]));
  return macro.figure && { parts: macro.figure.parts.map(place), edges: macro.figure.edges.map(place) };
}

const partsOf = macro => figureOf(macro)?.parts ?? [macro.box];
const paintOutline = (context, view, macro, style) => paintArea(context, view, macro.box, figureOf(macro), style);

function strokePath(context, colour, width) {
  context.strokeStyle = colour;
  context.lineWidth = width;
  context.stroke();
}

function tracePolygon(context, points) {
  context.beginPath();
  for (const point of points) context.lineTo(...point);
  context.closePath();
}

function paintFloor(context, view) {
  const { scene } = view, { frame, shown } = state;
  const map = scene.maps[state.map];
  tracePolygon(context, scene.die.map(corner => screenPoint(view, corner)));
  context.fillStyle = look.die.fill;
  context.fill();
  strokePath(context, look.die.stroke, look.die.width);
  paintBox(context, view, screenBox(view, scene.core), look.core);
  if (map) context.drawImage(heatImage(map, heatLayers[state.map]), ...sized(screenBox(view, scene.core)));
  if (shown.cells && frame) paintDots(context, view, unpackPoints(frame.clusters), 3, look.cell, 0.55);
  if (shown.cells && !frame && !map && scene.cloud.length) paintCloud(context, view);
  if (shown.halos && !frame && !map) {
    for (const macro of scene.macros) paintArea(context, view, macro.halo, macro.haloFigure, look.halo);
  }
  const paintAreas = areas => areas.forEach(area => paintBox(context, view, screenBox(view, area.box), area.style));
  paintAreas(scene.areas.filter(area => !area.above));
  paintMacros(context, view, Boolean(map));
  if (!frame) paintAreas(scene.areas.filter(area => area.above));
  if (shown.pins) paintIOPins(context, view);
  if (shown.violations && !frame) {
    for (const box of scene.violations.flatMap(violation => violation.boxes ?? [])) {
      paintBox(context, view, atLeast(screenBox(view, box), 4), look.violation);
    }
  }
  paintPaths(context, view);
  // Labels are fitted to the result. In a replay, macros overlap and they would collide.
  if (shown.labels && !frame) paintLabels(context, view, Boolean(map));
}

// With most of the cloud in sight, one bitmap is far quicker than its dots.
function paintCloud(context, view) {
  const { scene } = view, scale = 1000 / Math.max(bounds[2] - bounds[0], bounds[3] - bounds[1]);
  if (view.scale > 2 * scale) return paintCloudDots(context, view);
  if (!scene.cloudImage) {
    const x = at => (at - bounds[0]) * scale, y = at => (bounds[3] - at) * scale;
    const whole = { scene, scale, x, y, width: Math.max(x(bounds[2]), 1), height: Math.max(y(bounds[1]), 1) };
    scene.cloudImage = element("canvas", {});
    paintCloudDots(freshContext(scene.cloudImage, whole.width, whole.height), whole);
  }
  context.imageSmoothingQuality = view.scale < scale / 2 ? "medium" : "low";
  context.drawImage(scene.cloudImage, ...sized(screenBox(view, bounds)));
}

function paintCloudDots(context, view) {
  const side = view.scene.dotSide * view.scale, drawn = clamp(side, 1.5, 6);
  paintDots(context, view, view.scene.cloud, drawn, look.cell, 0.42 * clamp((side / drawn) ** 2, 0.2, 1));
}

function paintDots(context, view, points, side, colour, opacity) {
  context.fillStyle = colour;
  context.globalAlpha = opacity;
  for (let i = 0; i < points.length; i += 2) {
    const x = view.x(points[i]) - side / 2, y = view.y(points[i + 1]) - side / 2;
    if (x > -side && x < view.width && y > -side && y < view.height) context.fillRect(x, y, side, side);
  }
  context.globalAlpha = 1;
}

// Over a map, macros are outlines, so that the map shows through.
function paintMacros(context, view, overMap) {
  const outline = { stroke: "#4a5565", width: 0.75 };
  for (const macro of posesAt(view.scene, state.frame)) {
    const box = screenBox(view, macro.box);
    if (!inSight(view, box)) continue;
    context.globalAlpha = isDimmed(macro) ? 0.18 : state.frame ? 0.8 : 1;
    paintOutline(context, view, macro, overMap ? outline : macroStyle(macro));
    if (state.shown.pins) paintMacroPins(context, view, macro, box);
  }
  context.globalAlpha = 1;
}

const isDimmed = item => state.matches && !state.matches.has(item.name);

function paintMacroPins(context, view, macro, box) {
  const depth = Math.min(3, 0.06 * Math.min(box[2] - box[0], box[3] - box[1]) + 0.3);
  context.fillStyle = look.pin;
  for (const run of macro.pins ?? []) {
    const ends = [placePoint(macro, run[0], run[1]), placePoint(macro, run[2], run[3])];
    const mark = atLeast(screenBox(view, union(ends.map(end => [...end, ...end]))), 2 * depth);
    context.fillRect(...sized(mark.map((edge, i) => clamp(edge, box[i % 2], box[i % 2 + 2]))));
  }
}

function paintIOPins(context, view) {
  context.fillStyle = look.io;
  for (const pin of view.scene.ioPins) {
    const [x, y] = screenPoint(view, pin.at), reach = state.matches?.has(pin.name) ? 6 : 3.5;
    context.globalAlpha = isDimmed(pin) ? 0.18 : 1;
    tracePolygon(context, [[x - reach, y], [x, y - reach], [x + reach, y], [x, y + reach]]);
    context.fill();
  }
  context.globalAlpha = 1;
}

// Picks among the labels as labels.go does for the image.
function paintLabels(context, view, overMap) {
  const [smallest, easy, largest] = look.labelSizes;
  Object.assign(context, { fillStyle: look.ink, strokeStyle: "#ffffffb0", lineWidth: 2.5, textAlign: "center", textBaseline: "middle", lineJoin: "round" });
  let fontSize = 0;
  for (const { labels, labelBox } of [...view.scene.macros.filter(macro => !isDimmed(macro)), ...view.scene.padLabels]) {
    const label = labels?.find(({ size }) => size * view.scale >= easy) ?? labels?.at(-1);
    const box = screenBox(view, labelBox);
    if (!label || label.size * view.scale < smallest || !inSight(view, box)) continue;
    // Few sizes keep the browser's cache of glyphs warm during a zoom.
    const size = Math.floor(Math.min(label.size * view.scale, largest));
    if (size !== fontSize) context.font = `${fontSize = size}px ${fontFamily}`;
    // The browser's font is not the one that was measured, so the width is bounded.
    const room = 0.8 * (label.turned ? box[3] - box[1] : box[2] - box[0]);
    context.save();
    context.translate(...centre(box));
    if (label.turned) context.rotate(-Math.PI / 2);
    label.lines.forEach((line, i) => {
      const y = (i - (label.lines.length - 1) / 2) * look.lineHeight * size;
      if (overMap) context.strokeText(line, 0, y, room);
      context.fillText(line, 0, y, room);
    });
    context.restore();
  }
}

function paintOverlay(context, view) {
  const poses = posesAt(view.scene, state.frame);
  const named = name => name === null ? undefined : poses.find(macro => macro.name === name);
  const selected = named(state.selected), hovered = named(state.hovered);
  if (selected) paintConnections(context, view, selected, poses);
  if (hovered) paintOutline(context, view, hovered, { stroke: look.ink, width: 2 });
}

function paintConnections(context, view, macro, poses) {
  const links = macro.links ?? [];
  const partners = links.filter(link => link.macro >= 0).map(link => poses[link.macro]);
  // A veil over all else makes the macro and its partners stand out.
  context.fillStyle = "#ffffff8c";
  context.fillRect(0, 0, view.width, view.height);
  for (const part of [macro, ...partners].flatMap(partsOf)) context.clearRect(...sized(screenBox(view, part)));
  for (const partner of partners) paintOutline(context, view, partner, { stroke: accent, width: 1.5 });
  if (!state.frame) paintDots(context, view, unpackPoints(macro.cells), 4, "#e07b00", 0.9);
  for (const link of links) {
    const pin = link.macro < 0 && view.scene.terminals[link.terminal ?? 0];
    if (pin && !pin.at) continue;
    const end = pin ? [...pin.at, ...pin.at] : poses[link.macro].box;
    paintLink(context, screenBox(view, macro.box), screenBox(view, end), 1 + 4 * link.strength / links[0].strength);
  }
  paintOutline(context, view, macro, { stroke: look.ink, width: 3 });
}

// A link ends near the rims of its two screen boxes, clear of their labels.
function paintLink(context, fromBox, toBox, width) {
  const rimToward = (box, target) => {
    const middle = centre(box), reach = axis => 0.4 * (box[axis + 2] - box[axis]) / (Math.abs(target[axis] - middle[axis]) || 1e-9);
    return middle.map((value, axis) => value + (target[axis] - value) * Math.min(reach(0), reach(1), 1));
  };
  // Bent lines stay apart where partners stand in a row.
  const bendOf = (a, b) => [(a[0] + b[0]) / 2 + (b[1] - a[1]) / 6, (a[1] + b[1]) / 2 - (b[0] - a[0]) / 6];
  const from = rimToward(fromBox, centre(toBox)), to = rimToward(toBox, centre(fromBox));
  Object.assign(context, { lineCap: "round", fillStyle: accent, globalAlpha: 0.75 });
  context.beginPath();
  context.moveTo(...from);
  context.quadraticCurveTo(...bendOf(from, to), ...to);
  strokePath(context, accent, width);
  context.beginPath();
  context.arc(...to, 2 + width / 2, 0, 2 * Math.PI);
  context.fill();
  context.globalAlpha = 1;
}
