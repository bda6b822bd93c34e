export { FileSmootherStore } from "./estimation/kalman/file-smoother-store.ts";
