// The parts of a page that need no plotting library.

/**
 * A column is {title, isText, cell}. `cell` gives the text for a row, or an object with the text
 * and perhaps `exact`, a link's `target`, `hint` and `kind`.
 */
function addTable(parent, id, columns, rows, rowKind = () => undefined) {
  const table = add(add(parent, "div", {class: "scrolls"}), "table", {id});
  const header = add(add(table, "thead"), "tr");
  for (const column of columns)
    add(header, "th", {class: column.isText ? "text" : undefined}, column.title);
  const body = add(table, "tbody");
  for (const row of rows) {
    const line = add(body, "tr", {class: rowKind(row)});
    for (const column of columns) {
      const content = column.cell(row);
      const {text = content, exact, target, hint, kind} = content;
      const cell = add(line, "td", {
        class: [column.isText && "text", kind].filter(Boolean).join(" ") || undefined,
        title: hint ?? exact ?? undefined});
      (target ? add(cell, "a", {href: target}) : cell).append(text);
    }
  }
}

/** The two columns of an output. `of` gives a row's {value, error}. */
function outputColumns(title, of) {
  return [
    {title, cell: (row) => ({text: valueText(of(row).value, of(row).error), exact: of(row).value})},
    {title: "bar", cell: (row) => ({text: barText(of(row).error), exact: of(row).error})}];
}

function addHeader(parent, title, conditions, {status, message, warnings}) {
  add(parent, "h1", {}, title);
  add(parent, "p", {id: "conditions"}, conditions.filter(Boolean).join("  ·  "));
  const verdicts = {converged: "Converged.", limit: "Stopped at a limit.", failed: "Failed."};
  const line = add(parent, "p", {id: "status", class: status});
  add(line, "b", {}, verdicts[status]);
  line.append(" ", message);
  if (warnings.length > 0) {
    const list = add(parent, "ul", {id: "warnings"});
    for (const warning of warnings) add(list, "li", {}, add(list, "b", {}, "Warning:"), " ", warning);
  }
}

function goalText() {
  return `${targets.join(" and ")} to ` +
    Number(parameter("Goal/Tolerance")).toExponential();
}

function addCoefficients(parent, result) {
  const rows = outputNames(result)
    .filter((name) => !(isNozzle && ["lift", "drag", "moment"].includes(name) && !targets.includes(name)))
    .map((name) => ({name, ...result[name]}));
  const decimals = (row) => valueText(row.value, row.error).split(".")[1]?.length ?? 0;
  const mostDecimals = Math.max(...rows.map(decimals));
  const part = (title, key) => ({title, cell: (row) => barText(row.error_parts?.[key] ?? null)});
  const slope = (title, key) => rows.some((row) => typeof row[key] === "number")
    ? [{title, cell: (row) => ({text: slopeText(row[key]), exact: row[key]})}]
    : [];
  addTable(parent, "coefficients", [
    {title: "", isText: true, cell: (row) => outputTitle(row.name)},
    // Spaces as wide as digits line up the decimal points.
    {title: "value", cell: (row) => ({exact: row.value,
      text: valueText(row.value, row.error) + "\u2007".repeat(mostDecimals - decimals(row))})},
    {title: "error bar", isText: true, cell: (row) =>
      ({text: row.error === null ? "no bar" : `± ${barText(row.error)}`, exact: row.error})},
    part("discretisation", "discretization"), part("geometry", "geometry"),
    part("algebraic", "algebraic"), part("far field", "far_field"),
    ...slope("∂/∂α, per degree", "d_alpha"), ...slope("∂/∂M", "d_mach")], rows);
  add(parent, "p", {class: "faint"}, "A bar is an estimate, and the sum of the four parts beside " +
    "it. Point at a number to see all its digits.");
}

function addLevels(parent, levels, reported) {
  addTable(parent, "levels", [
    {title: "level", cell: (row) => String(row.level)},
    {title: "cells", cell: (row) => countText(row.cells)},
    {title: "unknowns", cell: (row) => countText(row.unknowns)},
    {title: "degrees", cell: (row) => [...new Set([row.min_degree, row.max_degree])].join("–")},
    ...targets.flatMap((name) =>
      outputColumns(name, (row) => ({value: row[name], error: row[`${name}_error`]}))),
    {title: "nonlinear steps", cell: (row) => countText(row.nonlinear_steps)},
    {title: "linear iterations", cell: (row) => countText(row.linear_iterations)},
    {title: "ended at", cell: (row) => secondsText(row.seconds)}],
  levels, (row) => (row.level === reported ? "reported" : undefined));
}

function addSettings(parent) {
  const defaults = fileParameters("defaults.prm");
  const rows = [...parameters].map(([path, entry]) =>
    ({path, ...entry, usual: defaults.get(path)?.value ?? ""}));
  const columns = [
    {title: "parameter", isText: true, cell: (row) => ({text: row.path, hint: row.description})},
    {title: "value", isText: true, cell: (row) => row.value},
    {title: "default", isText: true, cell: (row) => row.usual}];
  const changed = rows.filter((row) => row.value !== row.usual);

  add(parent, "h2", {}, "Settings");
  const notes = fileLines("notes");
  if (notes.length > 0) {
    const list = add(parent, "ul", {id: "notes"});
    for (const note of notes) add(list, "li", {}, note);
  }
  if (changed.length > 0) addTable(parent, "settings", columns, changed);
  const all = add(parent, "details");
  add(all, "summary", {}, `All ${rows.length} parameters`);
  addTable(all, "all-settings", columns, rows);
}

function addFooter(parent) {
  const generator = document.querySelector("meta[name=generator]").content;
  const footer = add(parent, "footer", {}, `Written by ${generator}. This page holds`);
  for (const name of ["result.json", "history.csv", "polar.csv", "design_history.csv", "parameters.prm"])
    if (files.has(name))
      addButton(footer, name, () => download(name, new Blob([fileText(name)])), {class: "save"});
  if (fileText("licence")) {
    const licence = add(footer, "details");
    add(licence, "summary", {}, "The figures are drawn with D3. Its licence");
    add(licence, "pre", {}, fileText("licence"));
  }
}
