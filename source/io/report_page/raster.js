// Turns cells into pixels. It all happens in double precision, as a canvas or a graphics card has
// too few digits for a view that is 1e-9 wide, in a domain that is 1e6 wide.

/** The cells in a view {x, y, scale} of width × height pixels, with the value of a quantity. */
class Raster {
  /** `valueAt(index, u, v)` is the quantity in a cell. Without it, the degree is. */
  constructor(cells, valueAt, view, width, height) {
    Object.assign(this, {cells, valueAt, view, width, height});
    this.values = new Float32Array(width * height).fill(NaN);
    this.owners = new Int32Array(width * height).fill(-1);

    /** Lists of points [x, y], in pixels. */
    this.edges = [];
    this.boundaries = [];

    cells.forEach((cell, index) => {
      const {left, right, top, bottom} = cell.box;
      if (this.misses([this.pixel(left, top), this.pixel(right, bottom)],
        0.2 * cell.size * view.scale)) return;
      const edges = cell.edges.map((edge) => this.trace(cell, edge));
      edges.forEach((points, k) => {
        if (cell.isOnBoundary(cell.edges[k])) this.boundaries.push(points);
        else if (cell.size * view.scale > 0.3) this.edges.push(points);
      });
      this.fill(index, edges.flat());
    });
    this.closeCracks();
  }

  pixel(x, y) {
    return [this.width / 2 + (x - this.view.x) * this.view.scale,
      this.height / 2 - (y - this.view.y) * this.view.scale];
  }

  /** Whether some points, with a margin about them, are all beyond one side of the picture. */
  misses(points, margin) {
    return [this.width, this.height].some((extent, d) =>
      points.every((point) => point[d] < -margin - 2) ||
      points.every((point) => point[d] > extent + margin + 2));
  }

  /** An edge as a polyline, which is true to a tenth of a pixel wherever it can be seen. */
  trace(cell, edge) {
    const [x, y] = this.pixel(cell.x, cell.y);
    const offset = [0, 0];
    const at = (t) => {
      cell.edgeOffset(edge, t, offset);
      return [x + offset[0] * this.view.scale, y - offset[1] * this.view.scale];
    };
    const points = [at(0)];
    const extend = (from, to, end) => {
      const start = points.at(-1);
      const bulge = cell.modes.length === 0 ? 0 : d3.max([0.2, 0.5, 0.8], (share) => {
        const point = at(from + share * (to - from));
        return Math.hypot(...point.map((c, d) => c - start[d] - share * (end[d] - start[d])));
      });
      if (bulge > 0.1 && to - from > 1e-12 && !this.misses([start, end], 3 * bulge)) {
        const middle = (from + to) / 2;
        extend(from, middle, at(middle));
        extend(middle, to, end);
      } else points.push(end);
    };
    extend(0, 1, at(1));
    return points;
  }

  /** Fills the pixels whose centres are in a cell's outline. */
  fill(index, outline) {
    const [top, bottom] = d3.extent(outline, (point) => point[1]);
    const reference = Float64Array.of(1 / 3, 1 / 3);
    const lastRow = Math.min(bottom - 0.5, this.height - 1);
    for (let row = Math.max(Math.ceil(top - 0.5), 0); row <= lastRow; ++row) {
      const y = row + 0.5;
      const crossings = [];
      for (let k = 0, a = outline.at(-1); k < outline.length; a = outline[k++]) {
        const b = outline[k];
        if ((a[1] <= y) !== (b[1] <= y))
          crossings.push(a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0]));
      }
      crossings.sort((a, b) => a - b);
      for (let k = 0; k + 1 < crossings.length; k += 2) {
        const first = Math.max(Math.ceil(crossings[k] - 0.5), 0);
        const last = Math.min(Math.ceil(crossings[k + 1] - 0.5), this.width) - 1;
        if (first <= last) this.fillRun(index, row, first, last, reference);
      }
    }
  }

  fillRun(index, row, first, last, reference) {
    const {values, view} = this;
    const cell = this.cells[index], start = row * this.width;
    this.owners.fill(index, start + first, start + last + 1);
    if (!this.valueAt) {
      values.fill(cell.degree, start + first, start + last + 1);
      return;
    }
    // A long run is evaluated at every few pixels, and still at many points for each degree.
    const stride = Math.max(Math.min(Math.floor((last - first) / (4 * cell.degree + 4)), 6), 1);
    const y = view.y - cell.y - (row + 0.5 - this.height / 2) / view.scale;
    for (let column = first, done = first; ; column = Math.min(column + stride, last)) {
      cell.locate(view.x - cell.x + (column + 0.5 - this.width / 2) / view.scale, y, reference);
      const value = this.valueAt(index, reference[0], reference[1]);
      const known = values[start + done];
      for (let between = done + 1; between < column; ++between)
        values[start + between] = known + (value - known) * (between - done) / (column - done);
      values[start + column] = value;
      done = column;
      if (column === last) return;
    }
  }

  /** Two cells may divide their common curve differently, and leave a pixel between them. */
  closeCracks() {
    const {owners, values, width} = this;
    for (let k = width; k < owners.length - width; ++k)
      if (owners[k] < 0) {
        const isBetween = (step) => owners[k - step] >= 0 && owners[k + step] >= 0;
        const source = isBetween(1) ? k - 1 : isBetween(width) ? k - width : k;
        owners[k] = owners[source];
        values[k] = values[source];
      }
  }

  /** The range of the values, without a share of the pixels at each end. */
  range(share) {
    const sample = this.values.filter((value, k) => k % 13 === 0 && Number.isFinite(value)).sort();
    const skipped = Math.floor(share * sample.length);
    return sample.length > 0 ? [sample[skipped], sample[sample.length - 1 - skipped]] : [0, 1];
  }

  /**
   * Colours the pixels by bands {low, step, colours, hasLines, marked}. The line at the value
   * `marked` is white. `thickness` is the number of pixels in one of the page.
   */
  paint(context, {low, step, colours, hasLines, marked = Infinity}, thickness) {
    const {values, width, height} = this;
    const image = context.createImageData(width, height), bytes = image.data;
    const palette = Uint8Array.from(colours.map((c) => d3.rgb(c)).flatMap((c) => [c.r, c.g, c.b]));
    // The lesser difference to a neighbour is not that across a jump between cells.
    const slope = (k, apart) => {
      const back = Math.abs(values[k] - values[k - apart]);
      const ahead = Math.abs(values[k + apart] - values[k]);
      return back < ahead || !(ahead >= 0) ? back : ahead;
    };
    // Of a pixel, by a line that is some bands away. Lines fade where they crowd, as in a shock.
    const cover = (bands, spacing, halfWidth) => {
      const inside = halfWidth * thickness + 0.5 - Math.abs(bands) * spacing;
      return inside > 0 ? Math.min(inside, 1) * Math.min(spacing / (3 * thickness), 1) : 0;
    };
    for (let k = 0; k < values.length; ++k) {
      const place = (values[k] - low) / step;
      if (Number.isNaN(place)) continue;
      const band = 3 * Math.min(Math.max(Math.floor(place), 0), colours.length - 1);
      let dark = 0, white = 0;
      if (hasLines && k >= width && k + width < values.length) {
        const across = slope(k, 1), down = slope(k, width), line = Math.round(place);
        const spacing = step / Math.sqrt(across * across + down * down);
        if (line > 0 && line < colours.length) dark = 0.4 * cover(place - line, spacing, 0.3);
        white = cover((values[k] - marked) / step, spacing, 0.7);
      }
      for (let c = 0; c < 3; ++c)
        bytes[4 * k + c] = palette[band + c] * (1 - dark) * (1 - white) + 255 * white;
      bytes[4 * k + 3] = 255;
    }
    context.putImageData(image, 0, 0);
  }

  stroke(context, lines, colour, width) {
    context.beginPath();
    for (const points of lines)
      for (let k = 1; k < points.length; ++k) {
        const ends = this.clip(points[k - 1], points[k]);
        if (!ends) continue;
        context.moveTo(...ends[0]);
        context.lineTo(...ends[1]);
      }
    Object.assign(context, {strokeStyle: colour, lineWidth: width, lineCap: "round"});
    context.stroke();
  }

  /** The part of a segment in the picture, after Liang and Barsky. */
  clip(a, b) {
    let [from, to] = [0, 1];
    [this.width, this.height].forEach((extent, d) => {
      const [enter, leave] = [-4, extent + 4].map((side) => (side - a[d]) / (b[d] - a[d]));
      from = Math.max(from, Math.min(enter, leave));
      to = Math.min(to, Math.max(enter, leave));
    });
    return from < to && [from, to].map((t) => [0, 1].map((d) => a[d] + t * (b[d] - a[d])));
  }
}
