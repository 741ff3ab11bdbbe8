// The files that the program put into this page: texts as they are, and bytes in base 64.

const files = new Map(
  Array.from(document.querySelectorAll("[data-name]"), (node) => [node.dataset.name, node]));

function fileText(name) {
  return files.has(name) ? files.get(name).textContent : "";
}

function fileLines(name) {
  return fileText(name).split("\n").filter(Boolean);
}

function fileBytes(name) {
  const text = atob(fileText(name));
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; ++i) bytes[i] = text.charCodeAt(i);
  return bytes.buffer;
}

/** What follows a prefix, in each name that has it. */
function namesAfter(prefix) {
  return [...files.keys()].filter((name) => name.startsWith(prefix))
    .map((name) => name.slice(prefix.length));
}

/** The rows of a table of numbers, as objects. An empty field is null. */
function fileRows(name) {
  const [header, ...rows] = fileLines(name).map((line) => line.split(","));
  return rows.map((row) =>
    Object.fromEntries(header.map((key, k) => [key, row[k] ? Number(row[k]) : null])));
}

/** A .prm file, as a map from paths like "Flow/Mach" to {value, description}. */
function fileParameters(name) {
  const parameters = new Map();
  let section = "";
  let comments = [];
  for (const line of fileLines(name)) {
    const assignment = /^ *set (.*?) = ?(.*)$/s.exec(line);
    if (line.startsWith("subsection ")) section = line.slice("subsection ".length);
    else if (line.startsWith("  # ")) comments.push(line.slice(4));
    else if (assignment) {
      parameters.set(`${section}/${assignment[1]}`,
        {value: assignment[2].replaceAll("\\#", "#"), description: comments.join(" ")});
      comments = [];
    }
  }
  return parameters;
}

const parameters = fileParameters("parameters.prm");

function parameter(path) {
  return parameters.get(path)?.value ?? "";
}

/** The outputs that the mesh is adapted to. */
const targets = fileLines("targets");

/** The names of the outputs of a result.json: the targets, the forces, and then the rest. */
function outputNames(result) {
  const all = Object.keys(result).filter((key) => result[key]?.value !== undefined);
  return [...new Set([...targets, "lift", "drag", "moment", ...all])]
    .filter((name) => all.includes(name));
}
