// Unpacks what pagedata.go wrote. A box is [x0, y0, x1, y1] in database units, y upward.

const data = JSON.parse(document.getElementById("data").textContent);
const { look, bounds, scenes } = data;

// Bit 0 mirrors left and right, bit 1 top and bottom, and bit 2 is a quarter turn made before them.
const orientNames = ["N", "FN", "FS", "S", "W", "FW", "FE", "E"];

function unpackBytes(base64 = "") {
  const text = atob(base64), bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

// Returns x, y, x, y and so on.
function unpackPoints(base64) {
  const bytes = unpackBytes(base64), points = new Float64Array(bytes.length / 2);
  for (let i = 0; i < points.length; i++) {
    const axis = i % 2, share = (bytes[2 * i] + 256 * bytes[2 * i + 1]) / 65535;
    points[i] = bounds[axis] + share * (bounds[axis + 2] - bounds[axis]);
  }
  return points;
}

const plain = name => name.replace(/\\([[\]./])/g, "$1");
const levels = name => name.match(/[^/.]+[/.]*|[/.]+/g) ?? [];
const centre = box => [(box[0] + box[2]) / 2, (box[1] + box[3]) / 2];
const holds = (box, [x, y]) => box[0] <= x && x <= box[2] && box[1] <= y && y <= box[3];
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

function union(boxes) {
  return boxes.reduce((a, b) => [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[2], b[2]), Math.max(a[3], b[3])]);
}

for (const [index, scene] of scenes.entries()) {
  for (const list of ["areas", "macros", "padLabels", "families", "terminals", "violations", "frames"]) scene[list] ??= [];
  scene.title = `${index + 1}. ${data.ranking[index].name}`;
  scene.cloud = unpackPoints(scene.cloud);
  scene.ioPins = scene.terminals.filter(terminal => terminal.io && terminal.at);
  scene.macroNamed = new Map(scene.macros.map(macro => [macro.name, macro]));
  for (const pin of scene.ioPins) pin.box = [...pin.at, ...pin.at];
  for (const item of [...scene.macros, ...scene.ioPins]) {
    item.searchText = [item.name, plain(item.name), item.master ?? ""].join("\n").toLowerCase();
  }
}

// Where each macro stands in a frame of the replay, in the shape of scene.macros.
function posesAt(scene, frame) {
  if (!frame) return scene.macros;
  if (!frame.poses) {
    const corners = unpackPoints(frame.corners), orients = unpackBytes(frame.orients);
    frame.poses = scene.macros.map((macro, i) => {
      const orient = orients[i], x = corners[2 * i], y = corners[2 * i + 1];
      const [width, height] = orient & 4 ? [macro.size[1], macro.size[0]] : macro.size;
      return { ...macro, orient, box: [x, y, x + width, y + height] };
    });
  }
  return frame.poses;
}

// Maps a point of a macro as drawn to the die.
function placePoint({ box, orient, size }, x, y) {
  if (orient & 4) [x, y] = [size[1] - y, x];
  return [orient & 1 ? box[2] - x : box[0] + x, orient & 2 ? box[3] - y : box[1] + y];
}

const lengthUnit = data.unitsPerMicron ? "µm" : "units";
const microns = (length, digits = 4) => Number((length / (data.unitsPerMicron || 1)).toFixed(digits));
const position = ([x, y], digits) => `x ${microns(x, digits)}, y ${microns(y, digits)} ${lengthUnit}`;
const rounded = value => Number(value.toPrecision(3));
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

function wireLength(length) {
  const value = microns(length);
  if (!data.unitsPerMicron || value < 1e3) return `${rounded(value)} ${lengthUnit}`;
  return `${(value / 1e3).toFixed(value < 1e4 ? 3 : 1)} mm`;
}
