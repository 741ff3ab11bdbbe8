// Elements and numbers. Every text enters the page as a text node, so none can become markup.

function add(parent, tag, attributes = {}, ...children) {
  const node = parent.appendChild(document.createElement(tag));
  for (const [name, value] of Object.entries(attributes))
    if (value !== undefined) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

function addButton(parent, label, action, attributes = {}) {
  add(parent, "button", {type: "button", ...attributes}, label).addEventListener("click", action);
}

function download(name, blob) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(blob);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

const noNumber = "–";

function countText(count) {
  return count.toLocaleString("en-US");
}

function countOf(count, noun) {
  return `${countText(count)} ${noun}${count === 1 ? "" : "s"}`;
}

function shortText(value, digits = 6) {
  return value === null ? noNumber : String(Number(value.toPrecision(digits)));
}

function barText(bar) {
  return bar === null ? noNumber : bar === 0 ? "0" : bar.toExponential(1);
}

/** A value, down to the second digit of its bar. */
function valueText(value, bar) {
  if (value === null) return noNumber;
  const decimals = bar > 0 ? 1 - Number(bar.toExponential(1).split("e")[1]) : 6;
  return value.toFixed(Math.min(Math.max(decimals, 0), 20));
}

function slopeText(slope) {
  if (slope === null) return noNumber;
  return Math.abs(slope) < 1e-3 ? slope.toExponential(3) : slope.toPrecision(4);
}

function secondsText(seconds) {
  return `${seconds.toFixed(seconds < 10 ? 2 : seconds < 100 ? 1 : 0)} s`;
}

function outputTitle(name) {
  return name.charAt(0).toUpperCase() + name.slice(1).replaceAll("_", " ");
}

// A label of a figure is a list of plain strings and of these parts.
const italic = (text) => ({text, style: "italic"});
const subscript = (text) => ({text, style: "italic", shift: 0.25});
const superscript = (text) => ({text, shift: -0.4});
const withMinus = (text) => String(text).replace("-", "−");
const powerOfTen = (power) => ["10", superscript(withMinus(power))];

function outputLabel(name) {
  const letter = new Map([["lift", "L"], ["drag", "D"], ["moment", "M"]]).get(name);
  return letter ? [`${outputTitle(name)} coefficient `, italic("C"), subscript(letter)]
                : [outputTitle(name)];
}
