// Most amounts have a few decimal places. As whole numbers of ten-thousandths, SQLite can add and print them exactly.

/** Below this, the 15 digits of a double hold them all. */
const WIDE = 2 ** 46;

/** 64 bits hold the sum of 134 million that are below this. */
const NARROW = 2 ** 36;

/** Rounded, and within the bound whatever `x` is. Operators cost a fraction of what `round` does. */
export function scaled(x: string, bound = WIDE): string {
  return `(((${x} * 10000 + ${bound}.5) & ${2 * bound - 1}) - ${bound})`;
}

/** A double that is the nearest to a decimal of four places stands for that. */
export function isScaledExactly(x: string, bound = WIDE): string {
  return `${scaled(x, bound)} / 10000.0 = +${x}`;
}

/** Adds them all as if they were usual, and has our own function make up for those that are not. */
export function sumOfAmounts(x: string): string {
  const usual = scaled(x, NARROW);
  const rest = `odata_unusual(${x}, ${usual}) FILTER (WHERE NOT ${isScaledExactly(x, NARROW)})`;
  return `odata_join_sums(SUM(${usual}), ${rest})`;
}
