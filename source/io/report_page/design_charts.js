// The part of a page that shows a design: its steps, its shapes and their pressures.

/** The rows of design_history.csv, with their words. */
function designSteps() {
  const outcomes = fileLines("design_history.csv").slice(1).map((line) => line.split(",")[1]);
  return fileRows("design_history.csv").map((row, k) => ({...row, outcome: outcomes[k]}));
}

function addObjectiveChart(parent, steps) {
  const name = fileText("design/objective");
  const solved = steps.filter((row) => row.objective !== null);
  const place = (row) => ({x: row.step, y: row.objective, yError: row.objective_error,
    hint: `Step ${row.step}, ${row.outcome}: ${valueText(row.objective, row.objective_error)} ± ` +
      barText(row.objective_error)});
  // Of a shape that was solved again, the last value counts.
  const accepted = [...new Map(solved.filter((row) => row.accepted).map((row) => [row.step, row])).values()];
  const rejected = solved.filter((row) => !row.accepted);
  const values = [...accepted, ...rejected].map((row) => row.objective);
  const isLog = d3.min(values) > 0 && d3.max(values) > 10 * d3.min(values);
  addChart(parent, {name: "objective", x: {title: ["Step"]},
    y: {title: outputLabel(name), ...(isLog && {log: true, values})},
    caption: "The objective with its bar at each step. A hollow marker breaks a constraint.",
    series: [{label: ["accepted"], colour: lineColours[0], marker: 0,
      points: accepted.map((row) => ({...place(row), isHollow: !row.feasible}))},
    {label: ["rejected"], colour: lineColours[1], marker: 1, width: 0,
      points: rejected.map((row) => ({...place(row), isHollow: !row.feasible}))}]
      .filter((line) => line.points.length > 0)});
}

function addShapeChart(parent) {
  const rows = fileRows("design/shapes.csv");
  const numbers = [...new Set(rows.map((row) => row.step))];
  const styleOf = (number) => (number === 0 ? {label: ["first"], colour: ink, dash: "5 3", width: 1.2}
    : number === numbers.at(-1) ? {label: [`step ${number}`], colour: lineColours[0]}
    : {label: number === numbers[1] ? ["steps between"] : null, colour: "#b9c4d0", width: 0.8});
  addChart(parent, {name: "shapes", x: {title: [italic("x")]}, y: {title: [italic("y")]},
    caption: "The shapes, stretched in height.",
    series: [...numbers.slice(1, -1), ...new Set([0, numbers.at(-1)])].map((number) =>
      ({...styleOf(number), points: rows.filter((row) => row.step === number)}))});
}

function addDesignPressures(parent) {
  const [first, last, wanted] = ["first", "last", "wanted"].map((name) =>
    fileRows(`design/${name}.csv`).filter((row) => Number.isFinite(row.cp)));
  if (last.length === 0) return;
  const series = [{label: ["first"], colour: ink, dash: "5 3", width: 1.2, rows: first},
    {label: ["wanted"], colour: lineColours[1], isCloud: true, rows: wanted},
    {label: ["last"], colour: lineColours[0], rows: last}].filter((line) => line.rows.length > 0)
    .map((line) => ({...line, points: line.rows.map((row) => ({x: row.x, y: row.cp}))}));
  addChart(parent, {name: "design-pressures", series, x: {title: [italic("x")]},
    y: {...pressureAxis, values: [first, last].filter((rows) => rows.length > 0).flatMap(pressureRange)},
    caption: "Surface pressure before and after, at the first flight condition."});
}

function showDesign(main) {
  const steps = designSteps();
  add(main, "h2", {}, "Design");
  add(main, "p", {id: "design"}, fileText("design/description"));
  if (canPlot && steps.some((row) => row.accepted)) {
    const grid = add(main, "div", {class: "pair"});
    addShapeChart(grid);
    addDesignPressures(grid);
    addObjectiveChart(grid, steps);
  }
  const table = add(main, "details");
  add(table, "summary", {}, `All ${countOf(steps.length, "solve")}`);
  const flights = Object.keys(steps[0] ?? {}).filter((key) => /^(alpha|lift|moment)/.test(key));
  addTable(table, "steps", [
    {title: "step", cell: (row) => String(row.step)},
    {title: "outcome", isText: true, cell: (row) => row.outcome},
    ...outputColumns("objective", (row) => ({value: row.objective, error: row.objective_error})),
    ...["thickness", "area", ...flights].map((key) =>
      ({title: key, cell: (row) => ({text: shortText(row[key], 4), exact: row[key]})})),
    {title: "unknowns", cell: (row) => countText(row.unknowns)},
    {title: "ended at", cell: (row) => secondsText(row.seconds)}], steps);
}
