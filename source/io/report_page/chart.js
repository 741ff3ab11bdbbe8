// Charts of lines with markers and error bars, and of bars.

const chartWidth = 484;

/** An axis {title, log, isCount, reversed, values} that holds its values between two places. */
function chartAxis({title, log, isCount, reversed, values}, range, count) {
  let [low, high] = values.length > 0 ? d3.extent(values) : [1, 1];
  const margin = log ? Math.max((high / low) ** 0.06, 1.25)
                     : 0.05 * (high - low || Math.abs(high) || 1);
  [low, high] = log ? [low / margin, high * margin] : [low - margin, high + margin];
  if (log && high < 2.5 * low) [low, high] = [low / 1.3, high * 1.3];
  const scale = (log ? d3.scaleLog() : d3.scaleLinear())
    .domain(reversed ? [high, low] : [low, high]).range(range);
  return {scale,
    ...(log ? logTicks(low, high, title, isCount) : linearTicks(low, high, count, title))};
}

/** A cloud has only a dot at each point. */
function drawLine(parent, {colour, dash, isCloud, width = isCloud ? 3.5 : 1.6}, points) {
  const places = points.map((point) => point.map((c) => +c.toFixed(2)));
  draw(parent, "path", {d: isCloud ? places.map((at) => `M${at}h0`).join("") : d3.line()(places),
    fill: "none", stroke: colour, "stroke-width": width, "stroke-dasharray": dash,
    "stroke-linejoin": "round", "stroke-linecap": isCloud ? "round" : null});
}

function drawMarker(parent, {colour, marker}, x, y, isHollow) {
  const shapes = [d3.symbolCircle, d3.symbolSquare, d3.symbolTriangle, d3.symbolDiamond];
  return draw(parent, "path", {d: d3.symbol().type(shapes[marker % shapes.length]).size(26)(),
    transform: `translate(${x},${y})`, fill: isHollow ? "#fff" : colour, stroke: colour,
    "stroke-width": 1.2});
}

/** The legend stands above the frame, where it hides nothing. Returns its lower edge. */
function drawLegend(parent, series, left, right) {
  let [x, y] = [left, 12];
  for (const line of series.filter((candidate) => candidate.label)) {
    const entry = draw(parent, "g");
    drawLine(entry, line, [[0, 0], [11, 0], [22, 0]]);
    if (line.marker !== undefined) drawMarker(entry, line, 11, 0, line.isHollow);
    const width = 27 + drawLabel(entry, line.label, {x: 27, y: 4.5}).node().getComputedTextLength();
    if (x > left && x + width > right) [x, y] = [left, y + 18];
    entry.attr("transform", `translate(${x},${y})`);
    x += width + 14;
  }
  return y + 14;
}

function drawSeries(parent, line, x, y) {
  drawLine(parent, line, line.points.map((point) => [x(point.x), y(point.y)]));
  if (line.marker === undefined) return;
  for (const point of line.points) {
    const [px, py] = [x(point.x), y(point.y)];
    const bar = (d) =>
      draw(parent, "path", {d, fill: "none", stroke: line.colour, class: "error-bar"});
    // On a logarithmic axis, a bar that reaches zero runs out of the frame.
    const ends = (scale, value, error) =>
      [scale(scale.base ? Math.max(value - error, 1e-6 * value) : value - error), scale(value + error)];
    if (point.yError) {
      const [from, to] = ends(y, point.y, point.yError);
      bar(`M${px},${from}V${to}M${px - 5},${from}h10M${px - 5},${to}h10`);
    }
    if (point.xError) {
      const [from, to] = ends(x, point.x, point.xError);
      bar(`M${from},${py}H${to}M${from},${py - 5}v10M${to},${py - 5}v10`);
    }
    drawMarker(parent, line, px, py, point.isHollow ?? line.isHollow)
      .attr("class", "marker").append("title").text(point.hint);
  }
}

/**
 * A series is {label, colour, dash, marker, points}, and a point {x, y, xError, yError, hint}.
 * A rule {y, label} is a level line. `footroom` keeps that much of the frame's bottom free.
 */
function addChart(parent, {name, caption, x, y, series, rules = [], footroom = 0}) {
  const figure = new Figure(parent, name, chartWidth, 390, caption);
  const box = {left: 72, right: chartWidth - 12, bottom: figure.height - 48};
  const ruleLines = rules.map((rule) => ({...rule, colour: ink, dash: "2 3", width: 1}));
  box.top = drawLegend(figure.svg, [...series, ...ruleLines], box.left, box.right);

  const reach = (key) => series.flatMap((line) => line.points).flatMap((point) =>
    [-1, 1].map((sign) => point[key] + sign * (point[`${key}Error`] ?? 0)));
  const xAxis = chartAxis({values: reach("x"), ...x}, [box.left, box.right], 6);
  const yAxis = chartAxis({values: [...reach("y"), ...rules.map((rule) => rule.y)], ...y},
    [box.bottom - footroom, box.top], 7);
  drawFrame(figure.svg, box, xAxis, yAxis, true);

  draw(draw(figure.svg, "clipPath", {id: `${name}-frame`}), "rect",
    {x: box.left, y: box.top, width: box.right - box.left, height: box.bottom - box.top});
  const plot = draw(figure.svg, "g", {"clip-path": `url(#${name}-frame)`, class: "plot"});
  for (const rule of ruleLines)
    drawLine(plot, rule, [box.left, box.right].map((at) => [at, yAxis.scale(rule.y)]));
  for (const line of series) drawSeries(plot, line, xAxis.scale, yAxis.scale);
  return {plot, box, x: xAxis.scale};
}

/** `phases` maps names to seconds. */
function addPhaseChart(parent, phases) {
  const order = ["input", "flow", "adjoint", "estimate", "adaptation", "output"];
  const names = [...new Set([...order, ...Object.keys(phases)])].filter((name) => name in phases);
  const total = d3.sum(names, (name) => phases[name]);
  const {svg} = new Figure(parent, "phases", chartWidth, 24 * names.length + 8,
    "Wall-clock time of each phase.");
  const length = d3.scaleLinear([0, d3.max(names, (name) => phases[name]) || 1], [0, 280]);
  names.forEach((name, k) => {
    const [y, width] = [24 * k + 4, length(phases[name])];
    drawLabel(svg, [outputTitle(name)], {x: 80, y: y + 14, "text-anchor": "end"});
    draw(svg, "rect", {x: 88, y, width, height: 18, fill: lineColours[0]});
    const share = Math.round(100 * phases[name] / (total || 1));
    drawLabel(svg, [`${secondsText(phases[name])}, ${share} %`], {x: 94 + width, y: y + 14});
  });
}
