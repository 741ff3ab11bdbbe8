// Curved cells and the polynomials on them, from the bytes that report_encoding.h describes.
// Places are doubles counted from a cell's first vertex, so a tiny cell keeps its digits.

const highestDegree = 32;
const modeCount = (degree) => (degree + 1) * (degree + 2) / 2;

/** The edges on the reference cell, anticlockwise, as [number, from, to]. */
const triangleEdges = [[0, [0, 0], [1, 0]], [1, [1, 0], [0, 1]], [2, [0, 1], [0, 0]]];
const squareEdges =
  [[2, [0, 0], [1, 0]], [1, [1, 0], [1, 1]], [3, [1, 1], [0, 1]], [0, [0, 1], [0, 0]]];

/** a, b, and a b P'(b - a) for Legendre's polynomials of degree 1 and up. */
function edgeFunctions(a, b, last, values) {
  values[0] = a;
  values[1] = b;
  for (let k = 0, now = a * b, before = 0; k + 2 <= last; ++k) {
    values[k + 2] = now;
    const next = ((2 * k + 3) * (b - a) * now - (k + 2) * before) / (k + 1);
    before = now;
    now = next;
  }
}

const edgeValues = [0, 1, 2].map(() => new Float64Array(highestDegree));

class Cell {
  constructor(vertices, degree, boundaries, modes) {
    Object.assign(this, {degree, boundaries, modes});
    [this.x, this.y] = vertices[0];
    const sides = vertices.slice(1).map(([x, y]) => [x - this.x, y - this.y]);
    [[this.ax, this.ay], [this.bx, this.by]] = sides;
    this.isTriangle = vertices.length === 3;
    this.edges = this.isTriangle ? triangleEdges : squareEdges;
    this.twistX = this.isTriangle ? 0 : sides[2][0] - this.ax - this.bx;
    this.twistY = this.isTriangle ? 0 : sides[2][1] - this.ay - this.by;
    this.lastFunction = modes.reduce((last, mode) => Math.max(last, mode.i, mode.j), 0);

    const samples = modes.length > 0 ? 8 : 1;
    const [xs, ys, point] = [[], [], [0, 0]];
    for (const edge of this.edges)
      for (let k = 0; k < samples; ++k) {
        this.edgeOffset(edge, k / samples, point);
        xs.push(this.x + point[0]);
        ys.push(this.y + point[1]);
      }
    this.box = boxAround(xs, ys);
    this.size = Math.max(this.box.right - this.box.left, this.box.top - this.box.bottom);
  }

  /** Sets `out` to the image of a reference point, less the first vertex. */
  offset(u, v, out) {
    let x = this.ax * u + this.bx * v + this.twistX * u * v;
    let y = this.ay * u + this.by * v + this.twistY * u * v;
    if (this.modes.length > 0) {
      if (this.isTriangle) {
        edgeFunctions(1 - u - v, u, this.lastFunction, edgeValues[0]);
        edgeFunctions(u, v, this.lastFunction, edgeValues[1]);
        edgeFunctions(v, 1 - u - v, this.lastFunction, edgeValues[2]);
      } else {
        edgeFunctions(1 - u, u, this.lastFunction, edgeValues[0]);
        edgeFunctions(1 - v, v, this.lastFunction, edgeValues[1]);
      }
      for (const mode of this.modes) {
        const shape = this.isTriangle ? edgeValues[mode.i][mode.j]
                                      : edgeValues[0][mode.i] * edgeValues[1][mode.j];
        x += shape * mode.x;
        y += shape * mode.y;
      }
    }
    out[0] = x;
    out[1] = y;
  }

  edgeOffset([, from, to], t, out) {
    this.offset(from[0] + t * (to[0] - from[0]), from[1] + t * (to[1] - from[1]), out);
  }

  isOnBoundary([number]) {
    return (this.boundaries >> number & 1) === 1;
  }

  /** The middles of the edges on the boundary. */
  boundaryPoints() {
    return this.edges.filter((edge) => this.isOnBoundary(edge)).map((edge) => {
      this.edgeOffset(edge, 0.5, Cell.here);
      return [this.x + Cell.here[0], this.y + Cell.here[1]];
    });
  }

  /** Moves the guess `at` to the reference point of an offset, by Newton's method in the cell. */
  locate(x, y, at) {
    const isAffine = this.isTriangle && this.modes.length === 0;
    const h = 1e-6;
    for (let iteration = 0; iteration < 40; ++iteration) {
      const u = at[0], v = at[1];
      let ax = this.ax, ay = this.ay, bx = this.bx, by = this.by;
      this.offset(u, v, Cell.here);
      if (!isAffine) {
        this.offset(u + h, v, Cell.near);
        ax = (Cell.near[0] - Cell.here[0]) / h;
        ay = (Cell.near[1] - Cell.here[1]) / h;
        this.offset(u, v + h, Cell.near);
        bx = (Cell.near[0] - Cell.here[0]) / h;
        by = (Cell.near[1] - Cell.here[1]) / h;
      }
      // Damping breaks the cycles that full steps can fall into in a strongly curved cell.
      const factor = (iteration < 8 ? 1 : 0.5) / (ax * by - ay * bx);
      const dx = x - Cell.here[0], dy = y - Cell.here[1];
      const nextU = Math.max(u + factor * (dx * by - dy * bx), 0) || 0;
      const nextV = Math.max(v + factor * (dy * ax - dx * ay), 0) || 0;
      const excess = this.isTriangle ? Math.max(nextU + nextV, 1) : 1;
      at[0] = Math.min(nextU / excess, 1);
      at[1] = Math.min(nextV / excess, 1);
      if (isAffine || Math.abs(at[0] - u) + Math.abs(at[1] - v) < 1e-4) return;
    }
  }

  static here = new Float64Array(2);
  static near = new Float64Array(2);
}

function boxAround(xs, ys) {
  const [[left, right], [bottom, top]] = [d3.extent(xs), d3.extent(ys)];
  return {left, right, bottom, top};
}

function decodeMesh(buffer) {
  const data = new DataView(buffer);
  let position = 0;
  const byte = () => data.getUint8(position++);
  const word = () => data.getUint32((position += 4) - 4, true);
  const float = () => data.getFloat32((position += 4) - 4, true);
  const double = () => data.getFloat64((position += 8) - 8, true);

  const [cells, vertices] = [[], []];
  const vertex = () => {
    const back = word();
    if (back === 0) vertices.push([double(), double()]);
    return vertices[vertices.length - Math.max(back, 1)];
  };
  const mode = () => ({i: byte(), j: byte(), x: float(), y: float()});
  while (position < buffer.byteLength) {
    const [nVertices, degree, boundaries, nModes] = [byte(), byte(), byte(), byte()];
    cells.push(new Cell(Array.from({length: nVertices}, vertex), degree, boundaries,
      Array.from({length: nModes}, mode)));
  }
  return cells;
}

/** The norm of each of Dubiner's polynomials, and the three factors of Jacobi's recurrence. */
const dubinerFactors = new Float64Array(4 * modeCount(highestDegree));
for (let i = 0; i <= highestDegree; ++i)
  for (let j = 0; i + j <= highestDegree; ++j) {
    const alpha = 2 * i + 1, s = 2 * j + alpha, divisor = 2 * (j + 1) * (j + 1 + alpha) * s;
    dubinerFactors.set([Math.sqrt(alpha * (2 * i + 2 * j + 2)), (s + 1) * (s + 2) * s / divisor,
      (s + 1) * alpha * alpha / divisor, 2 * j * (j + alpha) * (s + 2) / divisor],
    4 * (modeCount(i + j - 1) + j));
  }

/** Legendre's polynomials of x / width, times the powers of the width that clear the fractions. */
function legendre(degree, x, width, values) {
  values[0] = 1;
  values[1] = x;
  for (let k = 1; k < degree; ++k)
    values[k + 1] = ((2 * k + 1) * x * values[k] - k * width * width * values[k - 1]) / (k + 1);
}

const [alongU, alongV] = [0, 1].map(() => new Float64Array(highestDegree + 1));

/** The solver's orthonormal bases. The mode of the degrees i and j has the same place in both. */
function triangleBasis(degree, u, v, values) {
  legendre(degree, 2 * u + v - 1, 1 - v, alongU);
  for (let i = 0; i <= degree; ++i)
    for (let j = 0, now = alongU[i], before = 0; i + j <= degree; ++j) {
      const mode = ((i + j) * (i + j + 1) >> 1) + j, f = 4 * mode;
      values[mode] = dubinerFactors[f] * now;
      const next = (dubinerFactors[f + 1] * (2 * v - 1) + dubinerFactors[f + 2]) * now -
        dubinerFactors[f + 3] * before;
      before = now;
      now = next;
    }
}

function squareBasis(degree, u, v, values) {
  legendre(degree, 2 * u - 1, 1, alongU);
  legendre(degree, 2 * v - 1, 1, alongV);
  for (let total = 0, mode = 0; total <= degree; ++total)
    for (let j = 0, i = total; i >= 0; ++j, --i)
      values[mode++] = Math.sqrt((2 * i + 1) * (2 * j + 1)) * alongU[i] * alongV[j];
}

/** A state or an adjoint: four components on some cells, up to a degree. */
class Field {
  constructor(buffer, cells, maxDegree) {
    Object.assign(this, {cells, maxDegree});
    this.coefficients = new Float32Array(buffer);
    this.basis = new Float64Array(modeCount(highestDegree));
    this.components = new Float64Array(4);
    this.starts = [0];
    for (const cell of cells)
      this.starts.push(this.starts.at(-1) + 4 * modeCount(Math.min(cell.degree, maxDegree)));
  }

  /** The components at a reference point of a cell, valid until the next call. */
  at(index, u, v) {
    const {basis, coefficients, components} = this;
    const degree = Math.min(this.cells[index].degree, this.maxDegree), n = modeCount(degree);
    (this.cells[index].isTriangle ? triangleBasis : squareBasis)(degree, u, v, basis);
    for (let c = 0, next = this.starts[index]; c < 4; ++c) {
      let sum = 0;
      for (let mode = 0; mode < n; ++mode) sum += basis[mode] * coefficients[next++];
      components[c] = sum;
    }
    return components;
  }
}
