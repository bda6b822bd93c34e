// Character codes, for the readers that parse straight from bytes.
export const TAB = 9;
export const SPACE = 32;
export const AMPERSAND = 38;
export const ASTERISK = 42;
export const PLUS = 43;
export const MINUS = 45;
export const POINT = 46;
export const ZERO = 48;
export const NINE = 57;
export const LETTER_A = 65;
export const LETTER_G = 71;
