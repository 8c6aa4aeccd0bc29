"use strict";

const INK = "#1b1f24", MODEL = "#0b5cad", FAULT = "#b3261e", GAP = "#d0d5db", GRID = "#e9edf1";
const LANE_HEIGHT = 22, PRINTED_CLOSE_UPS = 3;

// Wave is a signal as the times, in seconds, at which it takes each value.
class Wave {
  // chart.go describes the packing.
  constructor(base64) {
    const bytes = atob(base64);
    let at = 0, n = 0, micros = 0, value = 0;
    const varint = () => {
      for (let sum = 0, scale = 1; ; scale *= 128) {
        const byte = bytes.charCodeAt(at++);
        sum += (byte & 127) * scale;
        if (byte < 128) return sum;
      }
    };
    const times = new Float64Array(bytes.length >> 1), values = new Float64Array(times.length);
    this.low = 0;
    this.high = 1;
    for (; at < bytes.length; n++) {
      times[n] = (micros += varint()) / 1e6;
      const step = varint();
      values[n] = value += step % 2 ? -(step + 1) / 2 : step / 2;
      this.low = Math.min(this.low, value);
      this.high = Math.max(this.high, value);
    }
    this.times = times.subarray(0, n);
    this.values = values;
  }

  // indexAt finds the last change at or before a time.
  indexAt(time) {
    let low = 0, high = this.times.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.times[middle] <= time) low = middle; else high = middle - 1;
    }
    return low;
  }

  // columns gives the least and the greatest value under each pixel, so the
  // work follows the chart's width and not the log's length.
  columns(from, to, width, visit) {
    let first = this.indexAt(from);
    for (let x = 0; x < width; x++) {
      const last = this.indexAt(from + (to - from) * (x + 1) / width);
      let low = Infinity, high = -Infinity;
      for (let i = first; i <= last && (low > this.low || high < this.high); i++) {
        low = Math.min(low, this.values[i]);
        high = Math.max(high, this.values[i]);
      }
      visit(x, low, high, this.values[last]);
      first = last;
    }
  }
}

function add(parent, name, className = "", text = "") {
  return parent.appendChild(Object.assign(document.createElement(name), {className, textContent: text}));
}

// Trial is the unpacked record of one replay.
class Trial {
  constructor(data) {
    Object.assign(this, {origin: data.origin, period: data.period, end: data.span + data.period, leftOut: data.leftOut});
    this.gaps = new Wave(data.gaps);
    this.mismatch = new Wave(data.mismatch);
    this.rows = [];
    for (const lane of data.lanes) {
      const log = lane.log && new Wave(lane.log), model = lane.model && new Wave(lane.model);
      if (log && model) {
        log.low = model.low = Math.min(log.low, model.low);
        log.high = model.high = Math.max(log.high, model.high);
      }
      const differs = Boolean(log && model) && lane.log !== lane.model;
      if (log) this.rows.push({label: lane.name, kind: lane.output ? "output" : "input", wave: log});
      if (model) this.rows.push({label: log ? "controller" : `${lane.name} (controller)`, kind: "model", wave: model, against: differs && log});
    }
    const {times, values} = this.mismatch;
    this.mismatches = times.reduce((found, _, i) => (values[i] && found.push(i), found), []);
  }

  // around returns a stretch of time that shows the nth mismatch in context.
  around(n) {
    const i = this.mismatches[n], from = this.mismatch.times[i], to = this.mismatch.times[i + 1] ?? this.end;
    const margin = Math.max(to - from, 50 * this.period);
    return [from - 2 * margin, to + margin];
  }

  clock(time) { return `${(this.origin + time).toFixed(3)} s`; }
}

// Chart draws a stretch of a trial, a canvas for each row.
class Chart {
  constructor(parent, trial, rows) {
    this.trial = trial;
    this.element = add(parent, "div", "chart");
    const marks = trial.mismatches.length ? [{label: "mismatch", kind: "mismatch", wave: trial.mismatch}] : [];
    this.rows = [{label: "seconds", kind: "axis"}, ...rows, ...marks].map(row => {
      const lane = add(this.element, "div", `lane ${row.kind}`);
      add(lane, "span", "", row.label).title = row.label;
      return {...row, canvas: add(lane, "canvas")};
    });
  }

  show(from, to) {
    const {end, period} = this.trial, length = Math.min(Math.max(to - from, 4 * period), end);
    this.from = Math.min(Math.max(from, 0), end - length);
    this.to = this.from + length;
    const width = this.rows[0].canvas.clientWidth || 560; // a close-up has none until it is printed
    for (const row of this.rows) this.draw(row, width);
  }

  draw(row, width) {
    const sharpness = Math.max(devicePixelRatio, 2), {from, to, trial} = this;
    Object.assign(row.canvas, {width: width * sharpness, height: LANE_HEIGHT * sharpness});
    const pen = row.canvas.getContext("2d");
    const fill = (colour, x, y, w, h) => { pen.fillStyle = colour; pen.fillRect(x, y, w, h); };
    pen.scale(sharpness, sharpness);
    pen.font = "11px system-ui, sans-serif";
    for (const [x, label] of this.ticks(width)) {
      fill(GRID, x, 0, 1, LANE_HEIGHT);
      pen.fillStyle = INK;
      if (!row.wave && x + pen.measureText(label).width + 4 < width) pen.fillText(label, x + 4, 15);
    }
    if (!row.wave) return;
    if (row.kind === "mismatch") {
      row.wave.columns(from, to, width, (x, _, high) => high && fill(FAULT, x, 5, 1, 12));
      return;
    }
    const {low, high} = row.wave, y = value => 18 - 14 * (value - low) / (high - low);
    const logged = [];
    if (row.against) row.against.columns(from, to, width, (x, _low, _high, value) => { logged[x] = value; });
    const colour = row.kind === "model" ? MODEL : INK;
    row.wave.columns(from, to, width, (x, least, most, value) => {
      if (row.against && logged[x] !== value) fill(FAULT + "55", x, 0, 1, LANE_HEIGHT);
      fill(colour + "22", x, y(least), 1, y(0) - y(least));
      fill(colour, x, y(most), 1, y(least) - y(most) + 1);
    });
    if (high - low > 1) {
      pen.fillStyle = colour;
      pen.fillText(`${low} to ${high}`, 4, 11);
    }
    if (trial.gaps.times.length > 1) trial.gaps.columns(from, to, width, (x, _, gap) => gap && fill(GAP, x, 0, 1, LANE_HEIGHT));
  }

  // ticks gives round times, far enough apart for their labels.
  *ticks(width) {
    const {origin} = this.trial, length = this.to - this.from, least = length * (origin > 1e6 ? 130 : 80) / width;
    const power = Math.floor(Math.log10(least)), step = [1, 2, 5, 10].map(n => n * 10 ** power).find(s => s >= least);
    for (let n = Math.ceil((origin + this.from) / step); n * step < origin + this.to; n++) {
      yield [Math.round((n * step - origin - this.from) / length * width), (n * step).toFixed(Math.max(-power, 0))];
    }
  }
}

// explore adds a chart that can be moved, zoomed and sent to each mismatch.
function explore(section, trial) {
  const controls = add(section, "div", "controls"), chart = new Chart(section, trial, trial.rows);
  const status = document.createElement("output"), total = trial.mismatches.length;
  let current = -1;
  const show = (from, to, prefix = "") => {
    chart.show(from, to);
    status.textContent = `${prefix}${trial.clock(chart.from)} to ${trial.clock(chart.to)}`;
  };
  const goTo = n => {
    current = (n + total) % total;
    show(...trial.around(current), `Mismatch ${current + 1} of ${total}: `);
  };
  const zoom = (factor, share = 0.5) => {
    const length = chart.to - chart.from, fixed = chart.from + share * length;
    show(fixed - share * length * factor, fixed + (1 - share) * length * factor);
  };
  const button = (label, action) => add(controls, "button", "", label).addEventListener("click", action);
  if (total) {
    button("Previous mismatch", () => goTo(current - 1));
    button("Next mismatch", () => goTo(current + 1));
  }
  button("Zoom in", () => zoom(1 / 3));
  button("Zoom out", () => zoom(3));
  button("Whole log", () => show(0, trial.end));
  controls.append(status);

  const plot = () => chart.rows[0].canvas.getBoundingClientRect();
  const shareAt = event => (event.clientX - plot().left) / plot().width;
  chart.element.addEventListener("dblclick", event => zoom(1 / 4, shareAt(event)));
  chart.element.addEventListener("wheel", event => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    zoom(event.deltaY < 0 ? 0.8 : 1.25, shareAt(event));
  }, {passive: false});
  chart.element.addEventListener("pointermove", event => {
    const shift = -event.movementX / plot().width * (chart.to - chart.from);
    if (event.buttons === 1 && shift) show(chart.from + shift, chart.to + shift);
  });
  addEventListener("resize", () => chart.show(chart.from, chart.to));

  const leftOut = trial.leftOut ? ` ${trial.leftOut} more tags are not drawn.` : "";
  add(section, "p", "hint", `Drag to move. Double-click, or turn the wheel with Ctrl held, to zoom.${leftOut}`);
  // A long log at full length is a solid bar, so start with some forty changes.
  const busiest = trial.rows.reduce((most, row) => Math.min(most, row.wave.times[40] ?? Infinity), trial.end);
  if (total) goTo(0); else show(0, busiest);
}

// closeUps adds what a printed page shows in place of the buttons.
function closeUps(section, trial) {
  for (let n = 1; n < Math.min(trial.mismatches.length, PRINTED_CLOSE_UPS); n++) {
    const [from, to] = trial.around(n), box = add(section, "div", "close-up");
    const moves = wave => wave.indexAt(from) !== wave.indexAt(to);
    add(box, "h3", "", `Mismatch ${n + 1} of ${trial.mismatches.length}`);
    const rows = trial.rows.filter((row, i) => row.kind === "input" ? moves(row.wave) : row.against || trial.rows[i + 1]?.against);
    new Chart(box, trial, rows).show(from, to);
  }
}

const charts = JSON.parse(document.getElementById("charts").textContent);
document.querySelectorAll(".trial").forEach((section, i) => {
  const trial = new Trial(charts[i]);
  section.id = `log-${i + 1}`;
  explore(section, trial);
  closeUps(section, trial);
});
