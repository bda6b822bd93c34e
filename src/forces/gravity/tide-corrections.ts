import { argumentOf, doodsonArguments } from "../../frames/fundamental-arguments.ts";

// IERS Conventions 2010, tables 6.5b, 6.5a and 6.5c: Doodson number, in-phase and out-of-phase amplitude (10⁻¹²).
const TERMS = `
055565 16.6 -6.7, 055575 -0.1 0.1, 056554 -1.2 0.8, 057555 -5.5 4.3, 057565 0.1 -0.1, 058554 -0.3 0.2,
063655 -0.3 0.7, 065445 0.1 -0.2, 065455 -1.2 3.7, 065465 0.1 -0.2, 065655 0.1 -0.2, 073555 0 0.6, 075355 0 0.3,
075555 0.6 6.3, 075565 0.2 2.6, 075575 0 0.2, 083655 0.1 0.2, 085455 0.4 1.1, 085465 0.2 0.5, 093555 0.1 0.2,
095355 0.1 0.1,
125755 -0.1 0, 127555 -0.1 0, 135645 -0.1 0, 135655 -0.7 0.1, 137455 -0.1 0, 145545 -1.3 0.1, 145555 -6.8 0.6,
147555 0.1 0, 153655 0.1 0, 155445 0.1 0, 155455 0.4 0, 155655 1.3 -0.1, 155665 0.3 0, 157455 0.3 0, 157465 0.1 0,
162556 -1.9 0.1, 163545 0.5 0, 163555 -43.4 2.9, 164554 0.6 0, 164556 1.6 -0.1, 165345 0.1 0, 165535 0.1 0,
165545 -8.8 0.5, 165555 470.9 -30.2, 165565 68.1 -4.6, 165575 -1.6 0.1, 166455 0.1 0, 166544 -0.1 0,
166554 -20.6 -0.3, 166556 0.3 0, 166564 -0.3 0, 167355 -0.2 0, 167365 -0.1 0, 167555 -5 0.3, 167565 0.2 0,
168554 -0.2 0, 173655 -0.5 0, 173665 -0.1 0, 175445 0.1 0, 175455 -2.1 0.1, 175465 -0.4 0, 183555 -0.2 0,
185355 -0.1 0, 185555 -0.6 0, 185565 -0.4 0, 185575 -0.1 0, 195455 -0.1 0, 195465 -0.1 0,
245655 -0.3 0, 255555 -1.2 0`;

/** Step 2 of the solid tide: a function from seconds of TT after J2000 to the changes of C20, C21, S21, C22 and S22. */
export function tideCorrections(): (t: number) => number[] {
  const terms = TERMS.split(",").map((entry) => {
    const [doodson, inPhase, outOfPhase] = entry.trim().split(" ");
    const multipliers = [...doodson].map((digit, i) => Number(digit) - (i === 0 ? 0 : 5));
    return { multipliers, inPhase: 1e-12 * Number(inPhase), outOfPhase: 1e-12 * Number(outOfPhase) };
  });
  return (t: number): number[] => {
    const angles = doodsonArguments(t);
    const changes = [0, 0, 0, 0, 0];
    for (const { multipliers, inPhase, outOfPhase } of terms) {
      const phase = argumentOf(multipliers, angles);
      const real = inPhase * Math.cos(phase) - outOfPhase * Math.sin(phase);
      const imaginary = inPhase * Math.sin(phase) + outOfPhase * Math.cos(phase);
      // Equations 6.8a and 6.8b.
      if (multipliers[0] === 0) changes[0] += real;
      else if (multipliers[0] === 1) [changes[1], changes[2]] = [changes[1] + imaginary, changes[2] + real];
      else [changes[3], changes[4]] = [changes[3] + real, changes[4] - imaginary];
    }
    return changes;
  };
}
