// The maps of cell density, congestion, price and each routing layer's tracks.

const heatLayers = {
  density: { title: "Cell density", ramp: ["#ffffff", "#d5edd9", "#86cfc0", "#429ec4", "#2456a6"], show: v => `${Math.round(100 * v)}% full` },
  congestion: { title: "Congestion", ramp: ["#ffffff", "#fdeeb3", "#f9b24e", "#e0492c", "#6d0a35"], show: v => `${rounded(v)} µm/µm²` },
  prices: { title: "Price of area", ramp: ["#ffffff", "#ece1f5", "#d0b3e8", "#ad7dd6", "#8347bd"], show: v => `price ${v.toFixed(2)}` },
};

// In a map of tracks the byte 0 stands for blocked, 1 for empty and 201 for just full.
const fullTracks = 201, trackRamp = ["#ffffff", "#dcebf5", "#a9cfe5", "#f3d98b", "#f0a13c", "#b3122e"];
for (const scene of scenes) {
  for (const map of scene.tracks) {
    const name = `tracks of ${map.name}`;
    scene.maps[name] = { ...map, max: 255 };
    heatLayers[name] ??= {
      title: `Tracks of ${map.name}`, ramp: trackRamp, zero: [190, 194, 200],
      show: v => v < 0.5 ? "blocked" : `${Math.round(100 * (v - 1) / (fullTracks - 1))}% of the tracks`,
    };
  }
}

// Placements that are compared share a scale.
for (const [name, layer] of Object.entries(heatLayers)) {
  layer.max = Math.max(...scenes.map(scene => scene.maps[name]?.max ?? 0));
  for (const { maps } of scenes) if (maps[name]) maps[name].values = unpackBytes(maps[name].values);
}

function heatImage(map, layer) {
  if (map.image) return map.image;
  const stops = layer.ramp.map(hex => [1, 3, 5].map(i => parseInt(hex.slice(i, i + 2), 16)));
  const pixels = new ImageData(map.columns, map.rows);
  map.values.forEach((value, bin) => {
    const along = value / 255 * map.max / layer.max * (stops.length - 1);
    const low = Math.min(Math.floor(along), stops.length - 2);
    const mixed = stops[low].map((channel, i) => channel + (stops[low + 1][i] - channel) * (along - low));
    const row = map.rows - 1 - Math.floor(bin / map.columns);
    pixels.data.set([...(value === 0 && layer.zero || mixed), 255], 4 * (row * map.columns + bin % map.columns));
  });
  map.image = element("canvas", { width: map.columns, height: map.rows });
  map.image.getContext("2d").putImageData(pixels, 0, 0);
  return map.image;
}

// The chosen map's value at a point, in words, or "".
function heatAt({ maps, core }, at) {
  const map = maps[state.map];
  if (!map || !holds(core, at)) return "";
  const bin = (axis, count) => Math.min(Math.floor((at[axis] - core[axis]) / (core[axis + 2] - core[axis]) * count), count - 1);
  return heatLayers[state.map].show(map.values[bin(1, map.rows) * map.columns + bin(0, map.columns)] / 255 * map.max);
}
