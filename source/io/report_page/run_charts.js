// The charts of one run: the pressure on its walls, and its errors.

/** The rows of surface.csv as walls {rows, isClosed}, which end where the table jumps. */
function wallsOf(rows, stride) {
  const touch = (a, b) => a.element === b.element &&
    Math.hypot(a.x - b.x, a.y - b.y) < 3 * stride * (a.length + b.length);
  const walls = [];
  rows.forEach((row, k) => {
    if (k === 0 || !touch(rows[k - 1], row)) walls.push([]);
    walls.at(-1).push(row);
  });
  return walls.map((wall) => {
    const [left, right] = d3.extent(wall, (row) => row.x);
    const gap = Math.hypot(wall[0].x - wall.at(-1).x, wall[0].y - wall.at(-1).y);
    return {rows: wall, isClosed: gap < 0.1 * (right - left)};
  });
}

/** The two sides of a closed wall part at its foremost point. */
function sidesOf({rows, isClosed}) {
  const nose = rows.reduce((best, row, k) => (row.x < rows[best].x ? k : best), 0);
  return isClosed ? [rows.slice(0, nose + 1), rows.slice(nose)] : [rows];
}

/** The range of the pressure, without spikes on a vanishing share of the wall, as at a corner. */
function pressureRange(rows) {
  const sorted = [...rows].sort((a, b) => a.cp - b.cp);
  const ignored = 1e-4 * d3.sum(rows, (row) => row.length);
  return [sorted, [...sorted].reverse()].map((order) => {
    let passed = 0;
    return (order.find((row) => (passed += row.length) > ignored) ?? order[0]).cp;
  });
}

function sonicPressure(mach, gamma) {
  const ratio = ((2 + (gamma - 1) * mach ** 2) / (gamma + 1)) ** (gamma / (gamma - 1));
  return 2 * (ratio - 1) / (gamma * mach ** 2);
}

const pressureAxis =
  {title: ["Pressure coefficient ", italic("C"), subscript("p")], reversed: true};

/** In three dimensions the points have no order, so they are dots in bands of the span. */
function addPressureCloud(parent, rows) {
  const bandOf = d3.scaleQuantize(d3.extent(rows, (row) => row.z), d3.range(4));
  addChart(parent, {name: "pressure", x: {title: [italic("x")]}, y: pressureAxis,
    caption: "Pressure at points of the walls, with suction upward.",
    series: bandOf.range().map((band) => ({
      label: [italic("z"), ` from ${withMinus(shortText(bandOf.invertExtent(band)[0], 2))}`],
      colour: d3.interpolateViridis(band / 3.5), isCloud: true,
      points: rows.filter((row) => bandOf(row.z) === band).map((row) => ({x: row.x, y: row.cp})),
    }))});
}

function addPressureChart(parent, rows, stride, mach) {
  const walls = wallsOf(rows, stride);
  const sections = walls.filter((wall) => wall.isClosed).map((wall) => wall.rows);
  const names = sections.length > 0 ? ["upper side", "lower side"]
    : [parameter("Geometry/Body") ? "body" : "floor", "ceiling"];
  const series = walls.flatMap(sidesOf).map((side) => {
    const k = d3.sum(side, (row) => row.normal_y * row.length) >= 0 ? 0 : 1;
    return {label: [names[k]], colour: lineColours[k],
      points: side.map((row) => ({x: row.x, y: row.cp}))};
  }).map((line, k, all) =>
    (all.findIndex(({colour}) => colour === line.colour) < k ? {...line, label: null} : line));

  const range = pressureRange(rows);
  const sonic = sonicPressure(mach, Number(parameter("Flow/Gamma")));
  const outline = boxAround(...["x", "y"].map((c) => sections.flat().map((row) => row[c])));
  const height = 367 * (outline.top - outline.bottom) / (outline.right - outline.left);
  const footroom = height < 110 ? height + 14 : 0;
  const {plot, box, x} = addChart(parent, {name: "pressure", series, footroom,
    caption: "Surface pressure, with suction upward.", x: {title: [italic("x")]},
    y: {...pressureAxis, values: range},
    rules: sonic > range[0] && sonic < range[1] ? [{y: sonic, label: ["sonic"]}] : []});

  if (footroom > 0)
    for (const section of sections) {
      const points = section.map((row) =>
        [x(row.x), box.bottom - 8 - (row.y - outline.bottom) * (x(1) - x(0))]);
      draw(plot, "path", {d: `${d3.line()(points)}Z`, fill: "#e3e6ea", stroke: ink,
        "stroke-width": 0.8});
    }
}

function addErrorChart(parent, levels) {
  const pointsOf = (column) => levels.filter((row) => row[column]).map((row) =>
    ({x: row.unknowns, y: Math.abs(row[column]),
      hint: `Level ${row.level}: ${barText(row[column])}`}));
  const series = targets.flatMap((name, k) => {
    const style = {colour: lineColours[k % lineColours.length], marker: k};
    return [{...style, label: [`${outputTitle(name).toLowerCase()}: bar`], points: pointsOf(`${name}_error`)},
      {...style, label: ["|", italic("η"), superscript("I"), "|"], dash: "5 3", width: 1,
        isHollow: true, points: pointsOf(`${name}_eta_I`)}];
  }).filter((line) => line.points.length > 0);
  if (series.length > 0)
    addChart(parent, {name: "errors", series,
      caption: "The error bar on each level, and the size of the signed estimate.",
      x: {title: ["Unknowns"], log: true, isCount: true},
      y: {title: ["Estimated error"], log: true},
      rules: [{y: Number(parameter("Goal/Tolerance")), label: ["tolerance"]}]});
}
