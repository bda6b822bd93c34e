import { checkBetween, checkMethod, checkNonNegative, checkOptions } from "../../errors/checks.ts";
import type { PVCoordinatesProvider } from "../../frames/coordinates.ts";
import { checkVector, FieldVector3D, Vector3D } from "../../math/vector.ts";
import { fromAxes } from "../../orbits/attitude.ts";
import { positionAt } from "../../orbits/provider-position.ts";
import type { FieldSpacecraftState } from "../../orbits/spacecraft-state.ts";
import { ParameterDriver } from "../../parameters/parameter-driver.ts";
import { checkParameters } from "../../parameters/provider.ts";
import type { RadiationSensitive } from "./radiation-sensitive.ts";

/** Shape and surface of a {@link BoxAndSolarArraySpacecraft}. */
export interface BoxAndSolarArrayOptions {
  /** The box's edges (m) along the spacecraft's x, y and z. */
  readonly size: readonly [number, number, number];
  readonly sun: PVCoordinatesProvider;
  /** m², of all the wings together. */
  readonly solarArrayArea: number;
  /** The axis that the wing turns about, in spacecraft axes. Default: y. */
  readonly solarArrayAxis?: Vector3D;
  /** Share of the light that is absorbed. */
  readonly absorption: number;
  /** Share that is reflected as by a mirror. The rest is scattered by Lambert's law. */
  readonly reflection: number;
}

/** Two opposite flat faces. */
interface Panel<T> {
  readonly normal: FieldVector3D<T>;
  readonly area: number;
}

/** A box in the state's attitude, with a flat wing turned as far to the Sun as its axis allows. Parts cast no shadows. */
export class BoxAndSolarArraySpacecraft implements RadiationSensitive {
  /** Name of the first driver. */
  static readonly ABSORPTION_COEFFICIENT: string = "absorption coefficient";
  /** Name of the second driver. */
  static readonly REFLECTION_COEFFICIENT: string = "reflection coefficient";

  private readonly faceAreas: readonly number[];
  private readonly sun: PVCoordinatesProvider;
  private readonly wingArea: number;
  private readonly wingAxis: Vector3D;
  private readonly drivers: readonly ParameterDriver[];
  /** Earth radiation sends hundreds of beams at one state. */
  private last: { readonly state: object; readonly panels: readonly Panel<unknown>[] } | undefined = undefined;

  constructor(options: BoxAndSolarArrayOptions) {
    checkOptions(options, ["size", "sun", "solarArrayArea", "solarArrayAxis", "absorption", "reflection"]);
    const [x, y, z] = [0, 1, 2].map((i) => checkNonNegative("each edge of size", options.size?.[i]));
    const absorption = checkBetween("absorption", options.absorption, 0, 1);
    const reflection = checkBetween("reflection", options.reflection, 0, 1);
    checkBetween("absorption + reflection", absorption + reflection, 0, 1);
    this.faceAreas = [y * z, x * z, x * y];
    this.sun = checkMethod("sun", options.sun, "getPosition");
    this.wingArea = checkNonNegative("solarArrayArea", options.solarArrayArea);
    this.wingAxis = checkVector("solarArrayAxis", options.solarArrayAxis ?? Vector3D.PLUS_J).normalize();
    this.drivers = [
      new ParameterDriver(BoxAndSolarArraySpacecraft.ABSORPTION_COEFFICIENT, absorption, 0.125, 0, 1),
      new ParameterDriver(BoxAndSolarArraySpacecraft.REFLECTION_COEFFICIENT, reflection, 0.125, 0, 1),
    ];
  }

  getRadiationParametersDrivers(): readonly ParameterDriver[] {
    return this.drivers;
  }

  /** Each lit face gives area × cos θ × ((1 − specular) flux + 2 (specular cos θ + diffuse / 3) |flux| inward). */
  radiationPressureAcceleration<T>(
    state: FieldSpacecraftState<T>,
    flux: FieldVector3D<T>,
    parameters: readonly T[],
  ): FieldVector3D<T> {
    const f = state.field;
    const [absorbed, specular] = checkParameters(parameters, 2);
    const pressure = flux.getNorm();
    let force = FieldVector3D.constant(f, Vector3D.ZERO);
    if (f.value(pressure) === 0) return force;
    const unmirrored = f.offset(f.neg(specular), 1);
    const scattered = f.scale(f.mul(f.sub(unmirrored, absorbed), pressure), 1 / 3);
    let crossSection = f.constant(0);
    for (const { normal, area } of this.panels(state)) {
      const along = flux.dotProduct(normal);
      const side = Math.sign(f.value(along));
      const shown = f.scale(f.div(along, pressure), side * area);
      crossSection = f.add(crossSection, shown);
      force = force.addScaled(
        f.mul(f.scale(shown, 2), f.add(f.mul(specular, along), f.scale(scattered, side))),
        normal,
      );
    }
    return force.addScaled(f.mul(crossSection, unmirrored), flux).scalarMultiply(f.div(f.constant(1), state.mass));
  }

  private panels<T>(state: FieldSpacecraftState<T>): readonly Panel<T>[] {
    if (this.last?.state === state) return this.last.panels as readonly Panel<T>[];
    const f = state.field;
    const axes = state.getAttitudeAxes();
    const axis = fromAxes(axes, FieldVector3D.constant(f, this.wingAxis));
    const toSun = positionAt(this.sun, state.date, state.frame).subtract(state.position);
    // With the Sun exactly along the axis, the wing is edge on and may face anywhere across it.
    const across = [toSun, axes.x, axes.z].map((v) => axis.crossProduct(v)).find((v) => f.value(v.getNormSq()) > 1e-6);
    const wing = (across as FieldVector3D<T>).crossProduct(axis).normalize();
    const panels = [axes.x, axes.y, axes.z, wing].map((normal, i) => ({
      normal,
      area: this.faceAreas[i] ?? this.wingArea,
    }));
    this.last = { state, panels };
    return panels;
  }
}
