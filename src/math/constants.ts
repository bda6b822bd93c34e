/** m/s, exact. */
export const SPEED_OF_LIGHT = 299_792_458;
/** m, exact (IAU 2012). */
export const ASTRONOMICAL_UNIT = 149_597_870_700;
/** m³/s², WGS84 and IERS Conventions 2010. */
export const EARTH_MU = 3.986004418e14;
/** m, WGS84. */
export const EARTH_EQUATORIAL_RADIUS = 6_378_137;
/** rad/s, WGS84. */
export const EARTH_ROTATION_RATE = 7.292115e-5;
/** m/s², exact. */
export const STANDARD_GRAVITY = 9.80665;

export const TWO_PI: number = 2 * Math.PI;
/** One degree, in radians. */
export const DEGREE: number = Math.PI / 180;
/** One second of arc, in radians. */
export const ARCSECOND: number = Math.PI / 648_000;
