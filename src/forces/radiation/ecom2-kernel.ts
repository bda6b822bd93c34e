import { ASTRONOMICAL_UNIT } from "../../math/constants.ts";
import type { Vector3D } from "../../math/vector.ts";
import type { SpacecraftState } from "../../orbits/spacecraft-state.ts";
import type { Columns, ForceSum } from "../force-sum.ts";

// Where each vector starts in the workspace.
const R = 0;
const V = 3;
const SUN = 6;
const D = 9;
const Y = 12;
const B = 15;
const NORMAL = 18;
/** The gradients of the angle from the Sun by position, and right after it by velocity. */
const ANGLE_BY_STATE = 21;
const SPARE = 27;

function dot(w: Float64Array, a: number, b: number): number {
  return w[a] * w[b] + w[a + 1] * w[b + 1] + w[a + 2] * w[b + 2];
}

function cross(w: Float64Array, a: number, b: number, out: number): void {
  w[out] = w[a + 1] * w[b + 2] - w[a + 2] * w[b + 1];
  w[out + 1] = w[a + 2] * w[b] - w[a] * w[b + 2];
  w[out + 2] = w[a] * w[b + 1] - w[a + 1] * w[b];
}

/** Gives the length that the vector had. */
function normalize(w: Float64Array, a: number): number {
  const length = Math.sqrt(dot(w, a, a));
  for (let i = a; i < a + 3; i++) w[i] /= length;
  return length;
}

function store(w: Float64Array, out: number, { x, y, z }: Vector3D): void {
  w[out] = x;
  w[out + 1] = y;
  w[out + 2] = z;
}

/** Adds the vector with components `d`, `y` and `b` to a column. */
function addInAxes(sum: ForceSum, column: number, w: Float64Array, d: number, y: number, b: number): void {
  sum.addToColumn(
    column,
    d * w[D] + y * w[Y] + b * w[B],
    d * w[D + 1] + y * w[Y + 1] + b * w[B + 1],
    d * w[D + 2] + y * w[Y + 2] + b * w[B + 2],
  );
}

/** ECOM2 outside the shadow, with analytic partials and no allocation: the hot path of a GNSS orbit fit. */
export class Ecom2Kernel {
  private readonly nD: number;
  private readonly nB: number;
  /** What each coefficient multiplies, and that factor's derivative by the angle from the Sun. */
  private readonly factors: Float64Array;
  private readonly slopes: Float64Array;
  private readonly workspace: Float64Array = new Float64Array(SPARE + 3);

  constructor(nD: number, nB: number) {
    this.nD = nD;
    this.nB = nB;
    this.factors = new Float64Array(3 + 2 * (nD + nB)).fill(1);
    this.slopes = new Float64Array(this.factors.length);
  }

  addInFullLight(
    sum: ForceSum,
    state: SpacecraftState,
    sun: Vector3D,
    parameters: readonly number[],
    columns: Columns,
  ): void {
    const { factors, slopes, workspace: w } = this;
    store(w, R, state.position);
    store(w, V, state.velocity);
    store(w, SUN, sun);
    const distance = this.placeAxes();
    const yIndex = 1 + 2 * this.nD;
    const scale = (ASTRONOMICAL_UNIT * ASTRONOMICAL_UNIT) / (distance * distance);
    const y = scale * parameters[yIndex];
    let d = 0;
    let dByAngle = 0;
    let b = 0;
    let bByAngle = 0;
    for (let i = 0; i < yIndex; i++) {
      d += scale * parameters[i] * factors[i];
      dByAngle += scale * parameters[i] * slopes[i];
    }
    for (let i = yIndex + 1; i < factors.length; i++) {
      b += scale * parameters[i] * factors[i];
      bByAngle += scale * parameters[i] * slopes[i];
    }
    for (let i = 0; i < 3; i++) sum.value[i] += d * w[D + i] + y * w[Y + i] + b * w[B + i];
    if (columns === undefined) return;

    for (let i = 0; i < factors.length; i++) {
      const axis = i < yIndex ? D : i === yIndex ? Y : B;
      const size = scale * factors[i];
      if (columns[i] >= 0) sum.addToColumn(columns[i], size * w[axis], size * w[axis + 1], size * w[axis + 2]);
    }
    // A move across D tilts the axes, a move along Y also twists them about D, and one along D changes the scale.
    const twistByY = (1 + dot(w, R, D) / distance) / dot(w, R, B);
    for (let i = 0; i < 6; i++) {
      const isPosition = i < 3;
      const growth = isPosition ? (2 * w[D + i]) / distance : 0;
      const tiltY = isPosition ? w[Y + i] / distance : 0;
      const tiltB = isPosition ? w[B + i] / distance : 0;
      const twist = isPosition ? w[Y + i] * twistByY : 0;
      const turn = w[ANGLE_BY_STATE + i];
      const changeD = growth * d + tiltY * y + tiltB * b + turn * dByAngle;
      addInAxes(
        sum,
        i,
        w,
        changeD,
        growth * y - tiltY * d + twist * b,
        growth * b - tiltB * d - twist * y + turn * bByAngle,
      );
    }
  }

  /** Finds the axes, the harmonics and the angle's gradient from the stored vectors, and gives the Sun's distance. */
  private placeAxes(): number {
    const w = this.workspace;
    for (let i = 0; i < 3; i++) w[D + i] = w[SUN + i] - w[R + i];
    const distance = normalize(w, D);
    cross(w, SUN, R, Y);
    const across = normalize(w, Y);
    cross(w, D, Y, B);
    cross(w, R, V, NORMAL);
    const momentum = normalize(w, NORMAL);
    // The Sun's components, times r, along the radius and against the motion.
    const cosine = dot(w, SUN, R);
    const sine = across * dot(w, Y, NORMAL);
    const length = Math.sqrt(cosine * cosine + sine * sine);
    this.fillHarmonics(cosine / length, sine / length);
    // Moves in the orbit plane turn the radius. Moves out of it tilt the plane, and so shift the Sun's place in it.
    const radiusSq = dot(w, R, R);
    const tilt = (cosine * dot(w, SUN, NORMAL)) / (momentum * length * length);
    const radialSpeed = dot(w, R, V);
    const byPosition = tilt * radialSpeed - (sine * dot(w, SUN, NORMAL)) / (length * length);
    cross(w, NORMAL, R, SPARE);
    for (let i = 0; i < 3; i++) {
      w[ANGLE_BY_STATE + i] = w[SPARE + i] / radiusSq + byPosition * w[NORMAL + i];
      w[ANGLE_BY_STATE + 3 + i] = -tilt * radiusSq * w[NORMAL + i];
    }
    return distance;
  }

  private fillHarmonics(cosine: number, sine: number): void {
    const { factors, slopes, nD, nB } = this;
    let c = cosine;
    let s = sine;
    for (let multiple = 1; multiple <= 2 * Math.max(nD, nB); multiple++) {
      const isEven = multiple % 2 === 0;
      if (multiple <= 2 * (isEven ? nD : nB)) {
        const i = isEven ? multiple - 1 : 2 * nD + 2 + multiple;
        factors[i] = c;
        factors[i + 1] = s;
        slopes[i] = -multiple * s;
        slopes[i + 1] = multiple * c;
      }
      const next = c * cosine - s * sine;
      s = s * cosine + c * sine;
      c = next;
    }
  }
}
