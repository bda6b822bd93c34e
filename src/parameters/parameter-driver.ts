import { checkFinite, checkFlag, checkPositive, invalidArgument } from "../errors/checks.ts";
import { type AbsoluteDate, checkFiniteDate } from "../time/absolute-date.ts";

/** Told after a driver changes, with what it held before. Every method is optional. */
export interface ParameterObserver {
  valueChanged?(previous: number, driver: ParameterDriver): void;
  selectionChanged?(previous: boolean, driver: ParameterDriver): void;
  nameChanged?(previous: string, driver: ParameterDriver): void;
  referenceDateChanged?(previous: AbsoluteDate | undefined, driver: ParameterDriver): void;
}

function checkName(name: string): string {
  if (typeof name !== "string" || name === "") throw invalidArgument("a driver's name", "non-empty text", name);
  return name;
}

/**
 * One adjustable number of a model. Selecting it makes estimators estimate it, and propagators differentiate by it.
 * A driver is identified by object: give the same one to two models and it is estimated once.
 */
export class ParameterDriver {
  private name: string;
  private referenceValue: number;
  private scale: number;
  private minValue: number = Number.NEGATIVE_INFINITY;
  private maxValue: number = Number.POSITIVE_INFINITY;
  private value: number;
  private referenceDate: AbsoluteDate | undefined = undefined;
  private selected = false;
  private observers: readonly ParameterObserver[] = [];

  /** `scale` is the size of a small but meaningful change: the step of finite differences, and the unit of the normalized value. */
  constructor(
    name: string,
    referenceValue: number,
    scale = 1,
    minValue: number = Number.NEGATIVE_INFINITY,
    maxValue: number = Number.POSITIVE_INFINITY,
  ) {
    this.name = checkName(name);
    this.referenceValue = checkFinite(`the reference value of ${name}`, referenceValue);
    this.scale = checkPositive(`the scale of ${name}`, scale);
    this.value = referenceValue;
    this.setBounds(minValue, maxValue);
  }

  getName(): string {
    return this.name;
  }

  setName(name: string): void {
    const previous = this.name;
    this.name = checkName(name);
    for (const observer of this.observers) observer.nameChanged?.(previous, this);
  }

  getValue(): number {
    return this.value;
  }

  /** A value outside the bounds is moved to the nearer one. */
  setValue(value: number): void {
    if (!Number.isFinite(value)) checkFinite(`the value of ${this.name}`, value);
    const previous = this.value;
    this.value = Math.min(Math.max(value, this.minValue), this.maxValue);
    for (const observer of this.observers) observer.valueChanged?.(previous, this);
  }

  /** (value − reference value) / scale. */
  getNormalizedValue(): number {
    return (this.value - this.referenceValue) / this.scale;
  }

  setNormalizedValue(normalized: number): void {
    this.setValue(this.referenceValue + this.scale * checkFinite("the normalized value", normalized));
  }

  getReferenceValue(): number {
    return this.referenceValue;
  }

  setReferenceValue(referenceValue: number): void {
    this.referenceValue = checkFinite(`the reference value of ${this.name}`, referenceValue);
  }

  /** The date that a drift or a polynomial counts from. Estimators set a missing one to their initial date. */
  getReferenceDate(): AbsoluteDate | undefined {
    return this.referenceDate;
  }

  setReferenceDate(date: AbsoluteDate | undefined): void {
    const previous = this.referenceDate;
    this.referenceDate = date === undefined ? undefined : checkFiniteDate("the reference date", date);
    for (const observer of this.observers) observer.referenceDateChanged?.(previous, this);
  }

  getScale(): number {
    return this.scale;
  }

  setScale(scale: number): void {
    this.scale = checkPositive(`the scale of ${this.name}`, scale);
  }

  getMinValue(): number {
    return this.minValue;
  }

  setMinValue(minValue: number): void {
    this.setBounds(minValue, this.maxValue);
  }

  getMaxValue(): number {
    return this.maxValue;
  }

  setMaxValue(maxValue: number): void {
    this.setBounds(this.minValue, maxValue);
  }

  isSelected(): boolean {
    return this.selected;
  }

  setSelected(selected: boolean): void {
    checkFlag("selected", selected);
    const previous = this.selected;
    this.selected = selected;
    for (const observer of this.observers) observer.selectionChanged?.(previous, this);
  }

  addObserver(observer: ParameterObserver): void {
    if (typeof observer !== "object" || observer === null) throw invalidArgument("observer", "an object", observer);
    if (!this.observers.includes(observer)) this.observers = [...this.observers, observer];
  }

  removeObserver(observer: ParameterObserver): void {
    this.observers = this.observers.filter((other) => other !== observer);
  }

  toString(): string {
    return `${this.name} = ${this.value}`;
  }

  private setBounds(min: number, max: number): void {
    if (!(typeof min === "number" && typeof max === "number" && min <= max && min < Infinity && max > -Infinity)) {
      throw invalidArgument(`the bounds of ${this.name}`, "two numbers in ascending order", `${min} and ${max}`);
    }
    this.minValue = min;
    this.maxValue = max;
    if (this.value < min || this.value > max) this.setValue(this.value);
  }
}
