export const ROUNDS = Number(process.env.ROUNDS ?? 7);

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The median, and the least and greatest. */
export function spread(values, digits = 2) {
  const [middle, least, most] = [median(values), Math.min(...values), Math.max(...values)].map((value) =>
    value.toFixed(digits),
  );
  return `${middle} (${least}–${most})`;
}

/** Measures each rival once a round, in an order that turns, and gives the rounds as objects by name. */
export async function interleaved(rivals, rounds = ROUNDS) {
  const entries = Object.entries(rivals);
  const results = [];
  for (let round = 0; round < rounds; round++) {
    const result = {};
    for (let i = 0; i < entries.length; i++) {
      const [name, measure] = entries[(round + i) % entries.length];
      result[name] = await measure();
    }
    results.push(result);
  }
  return results;
}

export const printRow = (...cells) => console.log(`| ${cells.join(' | ')} |`);

export function printHead(title, ...cells) {
  console.log(`\n${title}\n`);
  printRow(...cells);
  printRow(...cells.map(() => '---'));
}
