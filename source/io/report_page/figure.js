// What all figures share: the frame with its axes, the caption, and saving as a file.
// Styles are attributes, so that a saved figure looks as it does in the page.

const ink = "#1a1d21";

/** Okabe and Ito's colours, which stay apart for colour-blind readers. */
const lineColours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

function draw(parent, tag, attributes = {}) {
  const node = parent.append(tag);
  for (const [name, value] of Object.entries(attributes)) node.attr(name, value ?? null);
  return node;
}

function drawLabel(parent, parts, attributes) {
  const node = draw(parent, "text", {fill: ink, ...attributes});
  const size = attributes["font-size"] ?? 13;
  let height = 0;
  for (const part of parts) {
    const {text, style, shift = 0} = typeof part === "string" ? {text: part} : part;
    draw(node, "tspan", {"font-style": style, "font-size": shift ? 0.75 * size : null,
      dy: (shift - height) * size || null}).text(text);
    height = shift;
  }
  return node;
}

/**
 * Ticks between two numbers, as {ticks: [{value, label}], title}. A narrow range is counted from
 * a round origin, and tiny or huge numbers in a power of ten. The title then says so.
 */
function linearTicks(low, high, count, title) {
  const middle = (low + high) / 2;
  let origin = 0;
  if (high - low < 1e-2 * Math.abs(middle))
    for (let digits = 1; digits <= 17 && Math.abs(origin - middle) > high - low; ++digits)
      origin = Number(middle.toPrecision(digits));
  const step = d3.tickStep(low - origin, high - origin, count);
  const largest = Math.max(Math.abs(low - origin), Math.abs(high - origin));
  const power = step < 9e-4 || largest >= 1e5 ? Math.floor(Math.log10(largest)) : 0;
  const decimals = Math.max(0, power - Math.floor(Math.log10(step) + 1e-9));
  const ticks = d3.ticks(low - origin, high - origin, count).map((offset) =>
    ({value: origin + offset, label: [withMinus((offset / 10 ** power).toFixed(decimals))]}));

  const shifted = origin ? [...title, ` ${origin > 0 ? "−" : "+"} ${Math.abs(origin)}`] : title;
  if (!power) return {ticks, title: shifted};
  const dividend = origin ? ["(", ...shifted, ")"] : title;
  return {ticks, title: [...dividend, " / ", ...powerOfTen(power)]};
}

/** The same for a logarithmic axis. Minor ticks have no label. */
function logTicks(low, high, title, isCount) {
  const decades = Math.log10(high / low);
  const stride = Math.ceil(decades / 9);
  const labelled = decades < 1 ? [1, 2, 3, 5, 7] : decades < 2 ? [1, 2, 5] : [1];
  const ticks = [];
  for (let power = Math.floor(Math.log10(low)); power <= Math.log10(high) + 1e-9; ++power)
    for (let digit = 1; digit < (stride > 1 ? 2 : 10); ++digit) {
      const value = Number(`${digit}e${power}`);
      const label = isCount ? [countText(value)]
                            : [digit > 1 ? `${digit}×` : "", ...powerOfTen(power)];
      if (value >= low * (1 - 1e-9) && value <= high * (1 + 1e-9))
        ticks.push({value, label: labelled.includes(digit) && power % stride === 0 ? label : null});
    }
  return {ticks, title};
}

/** A box {left, right, top, bottom} with two axes, which are {scale, ticks, title}. */
function drawFrame(parent, box, x, y, hasGrid) {
  const line = (x1, y1, x2, y2, stroke) =>
    draw(parent, "line", {x1, y1, x2, y2, stroke, "stroke-width": 0.8});
  for (const {value, label} of x.ticks) {
    const at = x.scale(value);
    if (label && hasGrid) line(at, box.top, at, box.bottom, "#e6e8eb");
    line(at, box.bottom, at, box.bottom + (label ? 5 : 3), ink);
    if (label) drawLabel(parent, label, {x: at, y: box.bottom + 20, "text-anchor": "middle"});
  }
  for (const {value, label} of y.ticks) {
    const at = y.scale(value);
    if (label && hasGrid) line(box.left, at, box.right, at, "#e6e8eb");
    line(box.left - (label ? 5 : 3), at, box.left, at, ink);
    if (label) drawLabel(parent, label, {x: box.left - 8, y: at + 4.5, "text-anchor": "end"});
  }
  draw(parent, "rect", {x: box.left, y: box.top, width: box.right - box.left,
    height: box.bottom - box.top, fill: "none", stroke: ink});
  const title = {"text-anchor": "middle", "font-size": 14};
  drawLabel(parent, x.title, {...title, x: (box.left + box.right) / 2, y: box.bottom + 41})
    .attr("class", "x-title");
  drawLabel(parent, y.title,
    {...title, transform: `translate(15,${(box.top + box.bottom) / 2}) rotate(-90)`});
}

/** By name, for scripts that save them. */
const figures = new Map();

class Figure {
  constructor(parent, name, width, height, caption) {
    Object.assign(this, {name, width, height});
    figures.set(name, this);
    this.node = add(parent, "figure", {id: name});
    this.drawing = add(this.node, "div", {class: "drawing"});
    this.svg = draw(d3.select(this.drawing), "svg", {viewBox: `0 0 ${width} ${height}`,
      "font-family": "Helvetica, Arial, 'Liberation Sans', sans-serif", "font-size": 13,
      role: "img", "aria-label": caption});
    this.caption = add(this.node, "figcaption", {}, caption);
    addButton(this.caption, "SVG", () => this.saveSvg(), {class: "save"});
    addButton(this.caption, "PNG", () => this.savePng(), {class: "save"});
  }

  /** A copy that stands alone. */
  standalone() {
    const copy = d3.select(this.svg.node().cloneNode(true));
    return copy.attr("width", this.width).attr("height", this.height);
  }

  svgText() {
    return new XMLSerializer().serializeToString(this.standalone().node());
  }

  saveSvg() {
    download(`${this.name}.svg`, new Blob([this.svgText()], {type: "image/svg+xml"}));
  }

  async toCanvas(resolution) {
    const image = new Image();
    image.src = `data:image/svg+xml,${encodeURIComponent(this.svgText())}`;
    await image.decode();
    const canvas = document.createElement("canvas");
    canvas.width = resolution * this.width;
    canvas.height = resolution * this.height;
    const context = canvas.getContext("2d");
    context.fillStyle = "#fff";
    context.fillRect(0, 0, canvas.width, canvas.height);
    context.drawImage(image, 0, 0, canvas.width, canvas.height);
    return canvas;
  }

  async savePng() {
    (await this.toCanvas(Figure.printResolution))
      .toBlob((blob) => download(`${this.name}.png`, blob));
  }

  /** The pixels of a saved picture for each one of the page. */
  static printResolution = 3;
}
