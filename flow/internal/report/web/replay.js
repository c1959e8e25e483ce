// The slider that replays the run, and its curves. The last frame is the result, which is painted in full.

// Half the width of a slider's thumb, which keeps the curves in line with it.
const curveInset = 8;

function paintCurve(canvas, frames, measure, current) {
  const context = freshContext(canvas), { clientWidth: width, clientHeight: height } = canvas;
  const colour = getComputedStyle(canvas).color, withStages = measure === "wirelength";
  const values = frames.map(frame => frame[measure]), top = Math.max(...values) || 1, ceiling = withStages ? 16 : 4;
  const x = i => curveInset + i / (frames.length - 1) * (width - 2 * curveInset);
  const y = value => height - 3 - value / top * (height - 3 - ceiling);

  const starts = [...frames.keys()].filter(i => frames[i].stage !== frames[i - 1]?.stage);
  context.font = `11px ${fontFamily}`;
  starts.forEach((start, n) => {
    const span = x(starts[n + 1] ?? frames.length - 1) - x(start), { stage } = frames[start];
    context.fillStyle = n % 2 ? "#eceff3" : "#f6f7f9";
    context.fillRect(x(start), 0, span, height);
    context.fillStyle = "#5d6878";
    if (withStages && context.measureText(stage).width + 8 < span) context.fillText(stage, x(start) + 4, 11);
  });

  context.beginPath();
  values.forEach((value, i) => context.lineTo(x(i), y(value)));
  strokePath(context, colour, 1.75);
  context.fillStyle = colour;
  context.fillRect(x(current) - 0.5, 0, 1, height);
  context.beginPath();
  context.arc(x(current), y(values[current]), 3.5, 0, 2 * Math.PI);
  context.fill();
}

function setUpReplay(frames) {
  const slider = byId("slider"), play = byId("play"), last = frames.length - 1, measures = ["wirelength", "overlap"];
  const paintCurves = () => measures.forEach(measure => paintCurve(byId(`${measure}-curve`), frames, measure, slider.valueAsNumber));
  let timer = 0;

  function show(index) {
    slider.value = index;
    state.frame = slider.valueAsNumber < last ? frames[slider.valueAsNumber] : null;
    const { wirelength, overlap } = frames[slider.valueAsNumber];
    byId("stage-name").value = state.frame?.stage ?? "result";
    byId("wirelength").value = wireLength(wirelength);
    byId("overlap").value = `${rounded(100 * overlap)}%`;
    paintCurves();
    repaint();
  }

  function pause() {
    clearInterval(timer);
    timer = 0;
    play.textContent = "Play";
  }

  function seek(index) {
    pause();
    show(index);
  }

  play.onclick = () => {
    if (timer) return pause();
    if (!state.frame) show(0);
    play.textContent = "Pause";
    timer = setInterval(() => {
      show(slider.valueAsNumber + 1);
      if (!state.frame) pause();
    }, clamp(8000 / frames.length, 60, 250));
  };
  slider.oninput = () => seek(slider.valueAsNumber);
  for (const canvas of byId("replay").querySelectorAll("canvas")) {
    canvas.onpointerdown = canvas.onpointermove = ({ buttons, offsetX }) => {
      if (buttons === 1) seek(Math.round((offsetX - curveInset) / (canvas.clientWidth - 2 * curveInset) * last));
    };
  }
  byId("replay").hidden = false;
  slider.max = last;
  show(last);
  new ResizeObserver(paintCurves).observe(byId("replay"));
}
