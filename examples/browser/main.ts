import { startSkyPanel } from "./sky-panel.ts";
import { startWeekConverter } from "./week-converter.ts";

startWeekConverter();
startSkyPanel();
