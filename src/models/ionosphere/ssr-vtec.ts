import { checkFinite, checkInstance, invalidArgument } from "../../errors/checks.ts";
import { OneAxisEllipsoid } from "../../frames/ellipsoid.ts";
import type { TopocentricFrame } from "../../frames/topocentric-frame.ts";
import { TWO_PI } from "../../math/constants.ts";
import { isReal, realField } from "../../math/field.ts";
import { SurfaceHarmonics } from "../../math/legendre.ts";
import type { FieldVector3D } from "../../math/vector.ts";
import type { ParameterDriver } from "../../parameters/parameter-driver.ts";
import { checkParameters, ParameterDriversProvider } from "../../parameters/provider.ts";
import type { AbsoluteDate } from "../../time/absolute-date.ts";
import { DAY } from "../../time/date-components.ts";
import type { FieldAbsoluteDate } from "../../time/field-absolute-date.ts";
import type { IonosphericModel } from "./ionospheric-model.ts";
import { gpsSecondOfDay, type LocalPath, visiblePath } from "./path.ts";
import { checkLayerHeight, crossings, delayPerTecu, geocentricOffset, inBodyAxes } from "./shell.ts";
import type { SsrVtecLayer, SsrVtecMessage } from "./ssr-vtec-message.ts";

/** m: the sphere that the standard counts heights from. */
const BASE_RADIUS = 6_370_000;
const MAX_DEGREE = 16;
/** s: at 14:00 the Sun-fixed longitude equals the Earth-fixed one. */
const ALIGNED_TIME = 50_400;

interface Layer {
  readonly radius: number;
  readonly content: SurfaceHarmonics;
}

function checkRows(name: string, rows: SsrVtecLayer["cnm"], count: number): void {
  if (!(Array.isArray(rows) && rows.length === count && count >= 1 && count <= MAX_DEGREE + 1)) {
    throw invalidArgument(name, `one row for each degree from 0 to at most ${MAX_DEGREE}, alike in cnm and snm`, rows);
  }
  for (const [n, row] of rows.entries()) {
    if (!(row?.length >= 1) || typeof row !== "object")
      throw invalidArgument(`${name}[${n}]`, "an array of numbers", row);
    for (let m = 0; m < row.length; m++) {
      if (!Number.isFinite(row[m])) checkFinite(`${name}[${n}][${m}]`, row[m]);
      if (m > n && row[m] !== 0) {
        throw invalidArgument(`${name}[${n}][${m}]`, "0, as its order is above its degree (is it transposed?)", row[m]);
      }
    }
  }
}

/** Refuses a message whose layers cannot be evaluated. */
export function checkSsrVtecMessage(message: SsrVtecMessage): SsrVtecMessage {
  if (!(Array.isArray(message?.layers) && message.layers.length > 0)) {
    throw invalidArgument("a VTEC message", "an object with one or more layers", message);
  }
  for (const layer of message.layers) {
    checkLayerHeight(layer?.height);
    checkRows("cnm", layer.cnm, layer.cnm?.length);
    checkRows("snm", layer.snm, layer.cnm.length);
  }
  return message;
}

function layerOf({ height, cnm, snm }: SsrVtecLayer): Layer {
  const degree = cnm.length - 1;
  const order = Math.min(degree, Math.max(...[...cnm, ...snm].map((row) => row.length)) - 1);
  const content = new SurfaceHarmonics(degree, order, (n, m) => [cnm[n][m] ?? 0, snm[n][m] ?? 0]);
  return { radius: BASE_RADIUS + height, content };
}

/**
 * The ionosphere of one VTEC message, by IGS SSR 1.00. Each layer counts as often as the path crosses it, and never
 * as less than zero. The pattern turns with the Sun; the message's age is not checked (see `SsrVtecStreamModel`).
 */
export class SsrVtecIonosphericModel extends ParameterDriversProvider implements IonosphericModel {
  private readonly earth: OneAxisEllipsoid;
  private readonly message: SsrVtecMessage;
  private readonly layers: readonly Layer[];

  /** `earth` is the body that sites stand on. The layers are spheres about its centre, whatever its shape. */
  constructor(earth: OneAxisEllipsoid, vtecMessage: SsrVtecMessage) {
    super();
    this.earth = checkInstance("earth", earth, OneAxisEllipsoid);
    this.message = checkSsrVtecMessage(vtecMessage);
    this.layers = vtecMessage.layers.map(layerOf);
  }

  getEarth(): OneAxisEllipsoid {
    return this.earth;
  }

  getMessage(): SsrVtecMessage {
    return this.message;
  }

  getParametersDrivers(): readonly ParameterDriver[] {
    return [];
  }

  pathDelay<T>(
    localP1: FieldVector3D<T>,
    localP2: FieldVector3D<T>,
    baseFrame: TopocentricFrame,
    receptionDate: FieldAbsoluteDate<T>,
    frequency: number,
    parameters: readonly T[],
  ): T {
    const path = visiblePath(localP1, localP2, baseFrame, receptionDate, frequency);
    const f = receptionDate.field;
    checkParameters(parameters, 0);
    let slant = f.constant(0);
    if (path === undefined) return slant;
    if (isReal(f)) {
      const plainPath = path as unknown as LocalPath<number>;
      return (delayPerTecu(frequency) * this.plainContent(plainPath, baseFrame, receptionDate.toAbsoluteDate())) as T;
    }
    const site = geocentricOffset(baseFrame);
    const turn = f.scale(f.offset(gpsSecondOfDay(f, receptionDate), -ALIGNED_TIME), TWO_PI / DAY);
    const cos = f.cos(turn);
    const sin = f.sin(turn);
    for (const { radius, content } of this.layers) {
      for (const { direction, obliquity } of crossings(path, site, radius)) {
        const { x, y, z } = inBodyAxes(direction, baseFrame);
        const vertical = content.valueAt(
          f,
          f.sub(f.mul(x, cos), f.mul(y, sin)),
          f.add(f.mul(x, sin), f.mul(y, cos)),
          z,
        );
        if (f.value(vertical) > 0) slant = f.add(slant, f.mul(vertical, obliquity));
      }
    }
    return f.scale(slant, delayPerTecu(frequency));
  }

  /** The slant content in TEC units: the sum above for plain numbers, worked in Earth-fixed axes. */
  private plainContent({ near, far }: LocalPath<number>, frame: TopocentricFrame, date: AbsoluteDate): number {
    const [east, north, up] = [frame.getEast(), frame.getNorth(), frame.getZenith()];
    const start = frame.getCartesianPoint().addScaled(near.x, east).addScaled(near.y, north).addScaled(near.z, up);
    const step = east
      .scalarMultiply(far.x - near.x)
      .addScaled(far.y - near.y, north)
      .addScaled(far.z - near.z, up);
    const length = step.getNorm();
    const along = start.dotProduct(step) / length;
    const closestSq = start.getNormSq() - along * along;
    const turn = (gpsSecondOfDay(realField, date) - ALIGNED_TIME) * (TWO_PI / DAY);
    const cos = Math.cos(turn);
    const sin = Math.sin(turn);
    let slant = 0;
    for (const { radius, content } of this.layers) {
      if (closestSq >= radius * radius) continue;
      const halfChord = Math.sqrt(radius * radius - closestSq);
      for (let sign = -1; sign <= 1; sign += 2) {
        const place = (sign * halfChord - along) / length;
        if (place < 0 || place > 1) continue;
        const { x, y, z } = start.addScaled(place, step).scalarMultiply(1 / radius);
        slant +=
          (Math.max(0, content.valueAt(realField, x * cos - y * sin, x * sin + y * cos, z)) * radius) / halfChord;
      }
    }
    return slant;
  }
}
