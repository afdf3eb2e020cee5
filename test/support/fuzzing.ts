import fc from 'fast-check';

const SEED = Number(process.env.FUZZ_SEED ?? 1);
const RUNS = Number(process.env.FUZZ_RUNS ?? 400);

const PIECES = [
  ...`( ) [ ] { } ' " , ; : / \\ . - + = & $ @ # % * ? %00 %ff %25 \\u0000 \\ud800 -- null true 1e999 -0 99999999999999999999 __proto__ $it $ref $count é 😀`.split(
    ' ',
  ),
  ' ',
  '\r\n',
  '\n',
  '\0',
  '--all',
  '--set',
  'Content-ID: 1\r\n',
  '{}',
  '[]',
  '""',
];

/** Cuts, inserts, repeats and swaps pieces of a text. */
export function damaged(original: fc.Arbitrary<string>, morePieces: string[] = []): fc.Arbitrary<string> {
  const edit = fc.record({
    kind: fc.nat(4),
    at: fc.noBias(fc.nat(9999)),
    length: fc.nat(12),
    piece: fc.constantFrom(...PIECES, ...morePieces),
  });
  return fc.tuple(original, fc.array(edit, { minLength: 1, maxLength: 3 })).map(([text, edits]) =>
    edits.reduce((now, { kind, at, length, piece }) => {
      const start = at % (now.length + 1);
      const [before, cut, after] = [
        now.slice(0, start),
        now.slice(start, start + length),
        now.slice(start + length),
      ];
      // The last kind replaces a whole JSON value or word, which keeps more of the text well-formed.
      if (kind === 4) return before + (cut + after).replace(/"[^"]*"|[\w.]+/, () => piece);
      return before + [``, piece + cut, piece, cut.repeat(20)][kind] + after;
    }, text),
  );
}

/** 501 is the standard's answer to what is valid and not supported. */
const isOrderly = (status: number) => status < 500 || status === 501;

export function fuzz<T>(name: string, requests: fc.Arbitrary<T>, send: (request: T) => Promise<number[]>) {
  it(
    `answers ${name} with a success or a refusal`,
    async () => {
      const seen = new Set<number>();
      const check = async (request: T) => {
        const statuses = await send(request);
        for (const status of statuses) seen.add(Math.floor(status / 100));
        expect(statuses.filter((status) => !isOrderly(status))).toEqual([]);
      };
      await fc.assert(fc.asyncProperty(requests, check), { seed: SEED, numRuns: RUNS });
      expect([...seen]).toEqual(expect.arrayContaining([2, 4]));
    },
    60_000 + RUNS * 100,
  );
}
