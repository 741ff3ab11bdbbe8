// The three viewers of a run: the mesh, the flow and the adjoints.

function grown({left, right, bottom, top}, across, up = across) {
  return {left: left - across, right: right + across, bottom: bottom - up, top: top + up};
}

function boxOfCells(cells) {
  return boxAround(cells.flatMap(({box}) => [box.left, box.right]),
    cells.flatMap(({box}) => [box.bottom, box.top]));
}

/** The places that buttons lead to. A body is its leading and its trailing edge. */
function placesOf(bodies, currentCells) {
  const domain = boxOfCells(currentCells());
  const whole = () => grown(domain, 0.01 * (domain.right - domain.left));
  const smallest = () => {
    const cell = currentCells().reduce((a, b) => (b.size < a.size ? b : a));
    return grown(cell.box, 3 * cell.size);
  };
  if (bodies.length === 0)
    return new Map([["Domain", whole], ["Smallest cell", smallest]]);

  const ends = boxAround(bodies.flat().map(([x]) => x), bodies.flat().map(([, y]) => y));
  const chord = Math.max(ends.right - ends.left, ends.top - ends.bottom);
  const middle = [(ends.left + ends.right) / 2, (ends.bottom + ends.top) / 2];
  const wall = currentCells().flatMap((cell) => cell.boundaryPoints())
    .filter(([x, y]) => Math.hypot(x - middle[0], y - middle[1]) < chord);
  const [bottom, top] = d3.extent([ends.bottom, ends.top, ...wall.map(([, y]) => y)]);
  const near = ([x, y]) => () => grown(boxAround([x], [y]), 0.04 * chord);
  return new Map([
    ["Section", () => grown({...ends, bottom, top: top + 0.25 * chord}, 0.4 * chord, 0.35 * chord)],
    ["Leading edge", near(bodies[0][0])], ["Trailing edge", near(bodies[0][1])],
    ["Smallest cell", smallest], ["Far field", whole]]);
}

function addViewer(parent, name, caption, bodies, currentCells) {
  const places = placesOf(bodies, currentCells);
  const {left, right, bottom, top} = [...places.values()][0]();
  const aspect = Math.min(Math.max((top - bottom) / (right - left), 0.3), 0.6);
  return new Viewer(parent, name, caption, places, aspect);
}

function addChoice(viewer, label, options, action) {
  const select = add(viewer.controls, "select", {"aria-label": label});
  for (const option of options) add(select, "option", {}, option);
  select.addEventListener("change", action);
  return select;
}

function addMeshSwitch(viewer, action) {
  const label = add(viewer.controls, "label");
  const box = add(label, "input", {type: "checkbox"});
  label.append("Mesh");
  box.addEventListener("change", action);
  return box;
}

/**
 * Some twenty bands over what the view shows. The `undisturbed` value is in the middle of one, as
 * on a limit the least noise would mottle a uniform region.
 */
function bandsOver([low, high], scheme, title, undisturbed = 0, marked = undefined) {
  // The fields have single precision, whose noise is not worth drawing.
  const least = 1e-5 * Math.max(Math.abs(low), Math.abs(high)) || 1;
  if (high - low < least) [low, high] = [(low + high - least) / 2, (low + high + least) / 2];
  const step = d3.tickStep(low, high, 24);
  const [first, last] = [low, high].map((value) => Math.round((value - undisturbed) / step));
  const [start, count] = [undisturbed + (first - 0.5) * step, last - first + 1];
  return {low: start, step, marked, hasLines: true,
    colours: d3.range(count).map((k) => scheme((k + 0.5) / count)),
    ...linearTicks(start, start + count * step, 7, title)};
}

function addMeshViewer(parent, facts, levels, meshOf) {
  const stored = namesAfter("mesh/").map(Number).sort((a, b) => a - b);
  let level = stored.includes(facts.reported_level) ? facts.reported_level : stored.at(-1);
  const lacking = levels.length - stored.length;
  const viewer = addViewer(parent, "mesh", "The cells and their polynomial degrees. " +
    "Drag to pan, and scroll or pinch to zoom." + (lacking <= 0 ? "" :
    ` This page lacks the meshes of ${countOf(lacking, "level")}: ` +
    "those before a run was resumed, or left out to keep it small."),
  facts.bodies, () => meshOf(level));

  const degrees = levels.length > 0 ? levels.flatMap((row) => [row.min_degree, row.max_degree])
                                    : meshOf(level).map((cell) => cell.degree);
  const shown = d3.range(d3.min(degrees), d3.max(degrees) + 1);
  // Up to degree 9, a degree has the same colour in every report. Pale ones let the edges show.
  const colourOf = (degree) => d3.interpolateRgb(
    d3.interpolateSpectral(0.97 - 0.9 * (degree - 1) / Math.max(shown.at(-1) - 1, 8)), "#fff")(0.2);
  const bands = {low: shown[0] - 0.5, step: 1, title: ["Polynomial degree ", italic("p")],
    colours: shown.map(colourOf), ticks: shown.map((value) => ({value, label: [String(value)]}))};

  const label = add(viewer.controls, "label", {}, "Level");
  const slider = add(label, "input",
    {type: "range", min: 0, max: stored.length - 1, value: stored.indexOf(level)});
  const summary = add(label, "output");
  const scene = () => {
    level = stored[slider.value];
    summary.textContent = `${level}: ${countOf(meshOf(level).length, "cell")}` +
      (levels[level] ? `, ${countText(levels[level].unknowns)} unknowns` : ", not solved");
    return {cells: meshOf(level), hasEdges: true, bands: () => bands};
  };
  slider.addEventListener("input", () => viewer.setScene(scene()));
  viewer.start(scene());
}

/** What can be shown of a state, whose free stream has unit density and sound speed. */
function flowQuantities(mach, gamma) {
  const pressure = (w) => (gamma - 1) * (w[3] - (w[1] * w[1] + w[2] * w[2]) / (2 * w[0]));
  return [
    {name: "Mach number", symbol: [italic("M")], undisturbed: mach, marked: 1,
      of: (w) => Math.sqrt((w[1] * w[1] + w[2] * w[2]) / Math.abs(gamma * pressure(w) * w[0]))},
    {name: "Pressure coefficient", symbol: [italic("C"), subscript("p")],
      of: (w) => (pressure(w) - 1 / gamma) / (mach * mach / 2)},
    {name: "Density", symbol: [italic("ρ")], undisturbed: 1, of: (w) => w[0]},
    {name: "Entropy error", symbol: [], scheme: d3.interpolateYlOrRd,
      of: (w) => gamma * pressure(w) / Math.abs(w[0]) ** gamma - 1}];
}

function addFlowViewer(parent, facts, cells, mach) {
  const state = new Field(fileBytes("state"), cells, facts.field_degree);
  const quantities = flowQuantities(mach, Number(parameter("Flow/Gamma")));
  const isCut = cells.some((cell) => cell.degree > facts.field_degree);
  const viewer = addViewer(parent, "flow", `The flow on level ${facts.reported_level}, from each ` +
    "cell's own polynomials. The colours follow the view, and a white line is sonic." + (isCut ?
    ` To keep this page small, its fields end at degree ${facts.field_degree}.` : ""),
  facts.bodies, () => cells);

  const update = () => viewer.setScene(scene());
  const choice = addChoice(viewer, "Quantity", quantities.map(({name}) => name), update);
  const mesh = addMeshSwitch(viewer, update);
  const scene = () => {
    const {name, symbol, scheme = d3.interpolateViridis, undisturbed, marked, of} =
      quantities[choice.selectedIndex];
    return {cells, name, hasEdges: mesh.checked, valueAt: (k, u, v) => of(state.at(k, u, v)),
      bands: (raster) =>
        bandsOver(raster.range(3e-4), scheme, [`${name} `, ...symbol], undisturbed, marked)};
  };
  viewer.start(scene());
}

function addAdjointViewer(parent, facts, cells) {
  const outputs = namesAfter("adjoint/");
  const equations = ["mass", "x momentum", "y momentum", "energy"];
  const viewer = addViewer(parent, "adjoint", "The adjoint: how strongly a local error in one " +
    "conservation law changes the output.", facts.bodies, () => cells);

  const update = () => viewer.setScene(scene());
  const output = addChoice(viewer, "Output", outputs.map(outputTitle), update);
  const equation = addChoice(viewer, "Equation", equations, update);
  const mesh = addMeshSwitch(viewer, update);
  const scene = () => {
    const [name, c] = [outputs[output.selectedIndex], equation.selectedIndex];
    const adjoint = new Field(fileBytes(`adjoint/${name}`), cells, facts.field_degree);
    const title = [`${outputTitle(name)} adjoint, ${equations[c]}`];
    const bands = (raster) => {
      const [low, high] = raster.range(5e-3);
      const largest = Math.max(-low, high);
      // White is zero. Values of one sign take the colours of that sign.
      return low < 0 && high > 0
        ? bandsOver([-largest, largest], (t) => d3.interpolateRdBu(1 - t), title)
        : bandsOver([low, high], (t) => d3.interpolateRdBu((high > 0 ? 0.5 : 1) - t / 2), title);
    };
    return {cells, name: "adjoint", hasEdges: mesh.checked, bands,
      valueAt: (k, u, v) => adjoint.at(k, u, v)[c]};
  };
  viewer.start(scene());
}

function addViews(parent, facts, levels, result) {
  const meshes = new Map();
  const meshOf = (level) => {
    if (!meshes.has(level)) meshes.set(level, decodeMesh(fileBytes(`mesh/${level}`)));
    return meshes.get(level);
  };
  if (namesAfter("mesh/").length > 0) {
    add(parent, "h2", {}, "Mesh");
    addMeshViewer(parent, facts, levels, meshOf);
  }
  if (files.has("state")) {
    add(parent, "h2", {}, "Fields");
    addFlowViewer(parent, facts, meshOf(facts.reported_level), result.mach);
    if (namesAfter("adjoint/").length > 0)
      addAdjointViewer(parent, facts, meshOf(facts.reported_level));
  }
}
