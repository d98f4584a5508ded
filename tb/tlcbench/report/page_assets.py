"""The page's style sheet, and the script that shows the LEDs."""

STYLE = """
:root { color-scheme: light dark; --text: #1c2128; --back: #fff; --soft: #59636e; --line: #d1d9e0;
  --red: #c5221f; --amber: #946200; --blue: #0b62c4; --green: #187a37; }
@media (prefers-color-scheme: dark) { :root { --text: #e6edf3; --back: #14181d; --soft: #9ba6b2; --line: #39424c;
  --red: #ff7b72; --amber: #e3b341; --blue: #79b8ff; --green: #56d364; } }
body { font: 15px/1.45 system-ui, sans-serif; color: var(--text); background: var(--back);
  max-width: 940px; margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere; }
h1 { font-size: 1.5em; margin: 0; }
h2 { font-size: 1.2em; margin-top: 1.8em; border-bottom: 1px solid var(--line); }
h3 { font-size: 1.05em; margin: 0; }
small, dt, th, summary, .hint { color: var(--soft); font-weight: normal; }
p, dl { margin: .5em 0; }
dl { display: grid; grid-template-columns: 7em 1fr; }
dd { margin: 0; }
.error, .broken { --tone: var(--red); }
.warning { --tone: var(--amber); }
.undecided { --tone: var(--blue); }
.note { --tone: var(--soft); }
.met { --tone: var(--green); }
.verdict { font-size: 1.25em; font-weight: 600; }
.verdict, h3 span, .margins td:last-child, .margins td:nth-child(4) { color: var(--tone); }
section { border-left: 4px solid var(--tone); padding-left: 1em; margin: 1.6em 0; }
summary { cursor: pointer; }
.wide { overflow-x: auto; }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; white-space: nowrap; }
th, td { text-align: left; padding: .2em .6em; border-bottom: 1px solid var(--line); }
.margins tr > :nth-child(n+2):nth-child(-n+5), .values tr > :nth-child(n+3) { text-align: right; }
.values td { min-width: 2.6em; }
.values { font-size: .87em; }
.values th, .values td { padding: .2em .35em; }
.many { font-size: .74em; }
.many td { min-width: 0; padding: .25em .22em; }
.many th:first-child { white-space: normal; overflow-wrap: normal; }
svg { width: 100%; font: 11px ui-monospace, monospace; }
svg text { fill: var(--soft); }
svg .named { fill: var(--text); font-weight: bold; }
svg .at { fill: var(--tone); }
.wave, .bus { fill: none; stroke: var(--text); stroke-width: 1.2; }
.high { fill: var(--green); opacity: .14; }
.dense { fill: var(--soft); opacity: .6; }
.unknown { fill: var(--red); opacity: .25; }
.needs { fill: var(--tone); opacity: .18; }
.mark { stroke: var(--tone); stroke-dasharray: 3 2; }
.grid { stroke: var(--line); }
.light { fill: #f0a732; opacity: .75; }
.unseen { fill: var(--soft); opacity: .25; }
#brightness a text { paint-order: stroke; stroke: var(--back); stroke-width: 3; }
pre { font-size: .87em; }
.controls { display: flex; gap: .4em; }
.controls input { flex: 1; }
button { white-space: nowrap; }
canvas, img { max-width: 100%; border-radius: 6px; }
"""

SCRIPT = """
const byId = id => document.getElementById(id);
const {rows, channels, outputs, chain, frames} = JSON.parse(byId("data").textContent);
const perChip = outputs.length, tints = {R: [255, 70, 60], G: [70, 235, 90], B: [80, 130, 255]};
const canvas = byId("leds"), slider = byId("frame"), pen = canvas.getContext("2d");
const across = rows > 1 ? channels : channels <= 8 * perChip ? perChip : perChip * (chain <= 8 ? chain : 4);
const down = Math.ceil(rows * channels / across);
const cell = Math.max(2, Math.min(rows > 1 ? 40 : 54, Math.floor(870 / across)));
const numbered = rows == 1 && across == perChip, left = 64, pitch = cell + (numbered ? 8 : 0), top_ = 8;
const width = left + across * cell + 6, height = down * pitch + 2 * top_, sharpness = width > 4000 ? 1 : 2;
canvas.width = sharpness * width;
canvas.height = sharpness * height;
canvas.style.width = width + "px";
pen.scale(sharpness, sharpness);
pen.font = "11px system-ui, sans-serif";
pen.textAlign = "center";

function label(text, x, y) {
  pen.shadowBlur = 0;
  pen.fillStyle = "#9ba6b2";
  pen.fillText(text, x, y);
}

function show() {
  const frame = frames[slider.value];
  pen.shadowBlur = 0;
  pen.fillStyle = "#0b0d10";
  pen.fillRect(0, 0, width, height);
  frame.light.forEach((light, dot) => {
    const line = Math.floor(dot / across), x = left + (dot % across + 0.5) * cell, y = top_ + line * pitch + cell / 2;
    if (dot % across == 0 && pitch >= 12) label(rows > 1 ? `row ${line}` : `chip ${dot / perChip}`, left / 2, y + 4);
    const seen = Math.pow(Math.max(light, 0) / 10000, 1 / 2.2);
    const tint = tints[outputs[dot % perChip][3]] || [255, 188, 60];  // OUTR0 is red
    pen.fillStyle = light < 0 ? "#2c3a55" : `rgb(${tint.map(full => 28 + (full - 28) * seen)})`;
    pen.shadowColor = `rgb(${tint})`;
    pen.shadowBlur = cell > 12 ? seen * cell / 2 : 0;
    pen.beginPath();
    pen.arc(x, y, cell * (numbered ? 0.32 : 0.4), 0, 2 * Math.PI);
    pen.fill();
    if (light < 0 && cell >= 12) label("?", x, y + 4);
    if (numbered && frame.steps[dot] >= 0) label(frame.steps[dot], x, y + cell / 2 + 5);
  });
  byId("caption").textContent = `Frame ${+slider.value + 1} of ${frames.length}, from ${frame.at}, ` +
    `for ${frame.refreshes} refresh${frame.refreshes == 1 ? "" : "es"}` +
    (frame.complete ? "" : ", cut short by the start or the end of the waveform");
}

function step(by) {
  slider.value = (+slider.value + by + frames.length) % frames.length;
  show();
}

let timer = null;
byId("play").onclick = () => {
  timer = timer ? clearInterval(timer) : setInterval(step, frames.length > 30 ? 80 : 500, 1);
  byId("play").textContent = timer ? "Pause" : "Play";
};
byId("back").onclick = () => step(-1);
byId("next").onclick = () => step(1);
slider.oninput = show;
canvas.onmousemove = event => {
  const zoom = width / canvas.clientWidth, column = Math.floor((event.offsetX * zoom - left) / cell);
  const dot = Math.floor((event.offsetY * zoom - top_) / pitch) * across + column, frame = frames[slider.value];
  if (column < 0 || column >= across || frame.light[dot] === undefined) return;
  const channel = dot % channels, row = rows > 1 ? `, row ${Math.floor(dot / channels)}` : "";
  const chip = Math.floor(channel / perChip);
  byId("dot").textContent = `Channel ${channel} (chip ${chip}, ${outputs[channel % perChip]})${row}: ` +
    `${frame.steps[dot] < 0 ? "?" : frame.steps[dot]} steps, ` +
    `${frame.light[dot] < 0 ? "?" : frame.light[dot] / 100} % of full light.`;
};
// Drivers start dark, so open on the first frame that has something to see.
slider.value = Math.max(0, frames.findIndex(frame => frame.complete && frame.light.some(light => light > 0)));
show();
"""
