// A figure of cells that pans and zooms.

let lastScroll = -Infinity;
addEventListener("scroll", () => { lastScroll = performance.now(); });

/** The colours of a viewer, beside its frame. Pointed ends stand for all values beyond. */
function drawColourBar(parent, box, {low, step, colours, hasLines, ticks, title}) {
  const [x, width, tip] = [box.right + 14, 14, hasLines ? 10 : 0];
  const y = d3.scaleLinear([low, low + step * colours.length], [box.bottom - tip, box.top + tip]);
  colours.forEach((fill, k) => {
    const [from, to] = [y(low + k * step), y(low + (k + 1) * step)];
    const below = k === 0 ? from + tip : from, above = k === colours.length - 1 ? to - tip : to;
    draw(parent, "path", {fill, stroke: ink, "stroke-width": 0.4,
      d: `M${x},${from}L${x + width / 2},${below}L${x + width},${from}V${to}` +
         `L${x + width / 2},${above}L${x},${to}Z`});
  });
  for (const {value, label} of ticks)
    drawLabel(parent, label, {x: x + width + 5, y: y(value) + 4.5});
  const titleX = x + width + 26 + 7 * Math.min(d3.max(ticks, ({label}) => label[0].length), 6);
  drawLabel(parent, title, {"text-anchor": "middle", "font-size": 14,
    transform: `translate(${titleX},${(box.top + box.bottom) / 2}) rotate(-90)`});
}

class Viewer extends Figure {
  /** `places` maps the labels of buttons to boxes, and the first is shown at the start. */
  constructor(parent, name, caption, places, aspect) {
    const box = {left: 72, right: 904, top: 8, bottom: 8 + Math.round(832 * aspect)};
    super(parent, name, 1006, box.bottom + 48, caption);
    Object.assign(this, {box, places});
    this.size = [box.right - box.left, box.bottom - box.top];
    this.node.className = "viewer";
    this.controls = add(this.node, "div", {class: "controls"});
    this.node.prepend(this.controls);
    this.readout = add(this.node, "div", {class: "readout faint"});

    const percent = (part, whole) => `${100 * part / whole}%`;
    this.canvas = this.drawing.insertBefore(document.createElement("canvas"), this.svg.node());
    Object.assign(this.canvas.style, {
      left: percent(box.left, this.width), width: percent(this.size[0], this.width),
      top: percent(box.top, this.height), height: percent(this.size[1], this.height)});
    this.axes = draw(this.svg, "g");
    this.surface = draw(this.svg, "rect", {x: box.left, y: box.top, width: this.size[0],
      height: this.size[1], fill: "none", "pointer-events": "all", class: "surface"});
    this.listen();
  }

  listen() {
    const {left, right, top, bottom} = this.box;
    const whole = [...this.places.values()].at(-1)();
    this.zoom = d3.zoom().extent([[left, top], [right, bottom]])
      .scaleExtent([this.scaleFor(whole) / 4, 1e15 / this.reach()])
      .on("zoom", () => this.redraw());
    // A wheel that is scrolling the page goes on doing so when the figure passes under it.
    this.drawing.addEventListener("wheel", (event) => {
      if (performance.now() - lastScroll < 400) event.stopPropagation();
    }, {capture: true, passive: true});
    this.surface.call(this.zoom);
    this.surface.node().addEventListener("pointermove", (event) => this.readOut(event));
    this.surface.node().addEventListener("pointerleave", () => { this.readout.textContent = ""; });
  }

  /** The size of the first place's coordinates, whose round-off limits the zoom. */
  reach() {
    return d3.max(Object.values([...this.places.values()][0]()), Math.abs);
  }

  /** Adds the camera's buttons after the figure's own controls, and shows a first scene. */
  start(scene) {
    const camera = add(this.controls, "span", {class: "camera"});
    for (const [label, place] of this.places) addButton(camera, label, () => this.show(place()));
    for (const [label, title, factor] of [["+", "Zoom in", 2], ["−", "Zoom out", 0.5]])
      addButton(camera, label, () => this.zoom.scaleBy(this.surface, factor), {title});
    this.setScene(scene);
    this.show([...this.places.values()][0]());
  }

  /** A scene is {cells, valueAt, name, bands, hasEdges}. `bands` chooses colours for a Raster. */
  setScene(scene) {
    this.scene = scene;
    this.bands = null;
    this.redraw();
  }

  scaleFor({left, right, bottom, top}) {
    return Math.min(this.size[0] / (right - left), this.size[1] / (top - bottom));
  }

  show(place) {
    const {left, right, top, bottom} = this.box;
    this.zoom.transform(this.surface, d3.zoomIdentity
      .translate((left + right) / 2, (top + bottom) / 2).scale(this.scaleFor(place))
      .translate(-(place.left + place.right) / 2, (place.bottom + place.top) / 2));
  }

  /** The centre of the view, and the pixels in a unit of length. */
  view(resolution = 1) {
    const transform = d3.zoomTransform(this.surface.node());
    const {left, right, top, bottom} = this.box;
    const [x, y] = transform.invert([(left + right) / 2, (top + bottom) / 2]);
    return {x, y: -y, scale: resolution * transform.k};
  }

  /** A coarse picture follows the pointer, and a fine one comes when it rests. */
  redraw() {
    this.node.setAttribute("aria-busy", true);
    cancelAnimationFrame(this.draft);
    clearTimeout(this.finish);
    this.draft = requestAnimationFrame(() => {
      this.render(0.5);
      this.finish = setTimeout(() => {
        this.bands = null;
        this.render(Math.min(Math.max(devicePixelRatio, 1.5), 2));
        this.node.setAttribute("aria-busy", false);
      }, 150);
    });
  }

  render(resolution) {
    const [width, height] = this.size.map((extent) => Math.round(resolution * extent));
    const {cells, valueAt, hasEdges} = this.scene;
    const raster = this.raster = new Raster(cells, valueAt, this.view(resolution), width, height);
    this.bands ??= this.scene.bands(raster);
    const context = Object.assign(this.canvas, {width, height}).getContext("2d");
    raster.paint(context, {...this.bands, hasLines: this.bands.hasLines && !hasEdges}, resolution);
    if (hasEdges) raster.stroke(context, raster.edges, "#1a1d21b0", 0.45 * resolution);
    raster.stroke(context, raster.boundaries, ink, 1.1 * resolution);

    const view = this.view();
    const axis = (name, d, range, count) => {
      const ends = [-0.5, 0.5].map((side) => view[name] + side * this.size[d] / view.scale);
      return {scale: d3.scaleLinear(ends, range), ...linearTicks(...ends, count, [italic(name)])};
    };
    this.axes.selectAll("*").remove();
    drawFrame(this.axes, this.box, axis("x", 0, [this.box.left, this.box.right], 9),
      axis("y", 1, [this.box.bottom, this.box.top], 9 * this.size[1] / this.size[0]), false);
    drawColourBar(this.axes, this.box, this.bands);
  }

  readOut(event) {
    if (!this.raster) return;
    const {view, width, height, owners, values, cells, valueAt} = this.raster;
    const frame = this.canvas.getBoundingClientRect();
    const column = Math.floor((event.clientX - frame.left) / frame.width * width);
    const row = Math.floor((event.clientY - frame.top) / frame.height * height);
    const cell = cells[owners[row * width + column]];
    const decimals = Math.min(Math.max(Math.ceil(Math.log10(view.scale)), 0), 17);
    this.readout.textContent = [
      `x = ${(view.x + (column + 0.5 - width / 2) / view.scale).toFixed(decimals)}`,
      `y = ${(view.y - (row + 0.5 - height / 2) / view.scale).toFixed(decimals)}`,
      cell && valueAt && `${this.scene.name} = ${shortText(values[row * width + column], 4)}`,
      cell && `degree ${cell.degree}, cell size ${cell.size.toExponential(1)}`,
    ].filter(Boolean).join("     ");
  }

  standalone() {
    this.render(Figure.printResolution);
    const copy = super.standalone();
    copy.select(".surface").remove();
    draw(copy, "image", {x: this.box.left, y: this.box.top, width: this.size[0],
      height: this.size[1], preserveAspectRatio: "none", "xlink:href": this.canvas.toDataURL()})
      .lower();
    return copy;
  }
}
