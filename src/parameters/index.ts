export { ParameterDriversList } from "./drivers-list.ts";
export { ParameterDriver, type ParameterObserver } from "./parameter-driver.ts";
export { ParameterDriversProvider } from "./provider.ts";
