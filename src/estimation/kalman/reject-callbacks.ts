import type { KFKey } from "./key.ts";
import type { KFState } from "./kf-state.ts";
import type { KFMeas } from "./measurement.ts";

/** What a check has flagged. */
export interface KFRejection {
  /** The state's key, or the measurement's `obsKey`. */
  readonly kfKey: KFKey;
  /** −1 for a state. */
  readonly measIndex: number;
  readonly postFit: boolean;
}

/** What a reject callback is given. The filter still holds the prior. */
export interface RejectCallbackDetails extends KFRejection {
  readonly kfState: KFState;
  readonly kfMeas: KFMeas;
}

/** Acts on a flagged state or measurement. Returning false keeps the later callbacks of its list from running. */
export type KFRejectCallback = (details: RejectCallbackDetails) => boolean | undefined;

/** A measurement callback: multiplies the measurement's sigma by 1000. */
export function deweightMeas({ kfMeas, measIndex }: RejectCallbackDetails): boolean {
  kfMeas.deweight(measIndex);
  return true;
}

/** A state callback: runs the measurement callbacks on every measurement that uses the state. */
export function rejectMeasByState(details: RejectCallbackDetails): boolean {
  const { kfState, kfMeas, kfKey } = details;
  for (const [measIndex, obsKey] of kfMeas.obsKeys.entries()) {
    if (kfMeas.getDesign(measIndex, kfKey) !== 0)
      kfState.doMeasRejectCallbacks({ ...details, kfKey: obsKey, measIndex });
  }
  return true;
}
