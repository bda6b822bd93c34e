export {
  findKlobuchar,
  type KlobucharCoefficients,
  mergeNavigation,
  type NavigationData,
  type NavigationFile,
} from "./navigation-data.ts";
export { readNavigation } from "./read-navigation.ts";
