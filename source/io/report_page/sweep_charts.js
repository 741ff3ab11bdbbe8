// The curves of a sweep.

/** Lines through the points that share a key, in the order of `along`. */
function sweepSeries(points, keyOf, labelOf, along, place) {
  const keys = [...new Set(points.map(keyOf))];
  return keys.map((key, k) => ({
    label: keys.length <= 12 || k % Math.ceil(keys.length / 12) === 0 ? labelOf(key) : null,
    marker: k,
    colour: keys.length <= lineColours.length ? lineColours[k]
                                              : d3.interpolateViridis(0.9 * k / (keys.length - 1)),
    points: points.filter((point) => keyOf(point) === key).sort((a, b) => a[along] - b[along])
      .map((point) => ({...place(point), isHollow: point.status !== "converged",
        hint: conditionText(point)}))
      .filter(({x, y}) => Number.isFinite(x) && Number.isFinite(y)),
  }));
}

function addSweepCharts(parent, all) {
  const points = all.filter((point) => point.status !== "failed");
  if (points.length === 0) return;
  const count = (key) => new Set(all.map((point) => point[key])).size;
  const outputs = sweptOutputs(points);
  const against = (key, name) => (point) =>
    ({x: point[key], y: point[name]?.value, yError: point[name]?.error});

  const section = (title) => {
    add(parent, "h2", {}, title);
    return add(parent, "div", {class: "pair"});
  };
  if (isNozzle) {
    const grid = section("Characteristics");
    for (const name of outputs)
      addChart(grid, {name: `${name}-back-pressure`,
        caption: `${outputTitle(name)} against the back pressure.`,
        x: {title: ["Back pressure"]}, y: {title: outputLabel(name)},
        series: sweepSeries(points, () => 0, () => null, "back_pressure", against("back_pressure", name))});
  } else if (all.length > count("mach") || count("mach") === 1) {
    const grid = section("Polars");
    const byMach = (place) => sweepSeries(points, (point) => point.mach,
      (mach) => [italic("M"), ` = ${shortText(mach)}`], "alpha", place);
    for (const name of outputs)
      addChart(grid, {name: `${name}-alpha`, caption: `${outputTitle(name)} against the angle.`,
        x: {title: ["Angle of attack ", italic("α"), " in degrees"]},
        y: {title: outputLabel(name)}, series: byMach(against("alpha", name))});
    addChart(grid, {name: "lift-drag", caption: "The drag polar.",
      x: {title: outputLabel("drag")}, y: {title: outputLabel("lift")},
      series: byMach((point) => ({...against("alpha", "lift")(point),
        x: point.drag.value, xError: point.drag.error}))});
  }

  if (count("mach") > 1) {
    const grid = section("Drag rise");
    // Where lifts were asked for, each Mach number has them in the same order, at its own angles.
    const hasLifts = parameter("Flow/Lift") !== "";
    const rank = (point) => all.filter(({mach}) => mach === point.mach).indexOf(point);
    const liftLabel = (k) => [italic("C"), subscript("L"),
      ` = ${withMinus(shortText(Number(parameter("Flow/Lift").split(",")[k])))}`];
    const angleLabel = (alpha) => [italic("α"), ` = ${withMinus(shortText(alpha))}°`];
    for (const name of new Set(["drag", ...outputs]))
      addChart(grid, {name: `${name}-mach`,
        caption: `${outputTitle(name)} against the Mach number.`,
        x: {title: ["Mach number ", italic("M")]}, y: {title: outputLabel(name)},
        series: sweepSeries(points, hasLifts ? rank : (point) => point.alpha,
          hasLifts ? liftLabel : angleLabel, "mach", against("mach", name))});
  }
  add(parent, "p", {class: "faint"}, "Error bars are drawn to scale, so most lie within their " +
    "markers. A hollow marker did not meet the tolerance, and failed points are left out.");
}
