// English, as far as the names of tables need it. Words are in lower case.

const IRREGULAR = new Map([
  ['person', 'people'],
  ['child', 'children'],
  ['man', 'men'],
  ['woman', 'women'],
  ['analysis', 'analyses'],
  ['diagnosis', 'diagnoses'],
  ['criterion', 'criteria'],
  ['quiz', 'quizzes'],
  ['shelf', 'shelves'],
  ['leaf', 'leaves'],
  ['hero', 'heroes'],
  ...['alias', 'bonus', 'bus', 'campus', 'status', 'virus'].map((word) => [word, `${word}es`] as const),
  ...['cache', 'cookie', 'movie', 'menu', 'sku', 'api'].map((word) => [word, `${word}s`] as const),
]);

const SINGULARS = new Map([...IRREGULAR].map(([one, many]) => [many, one]));

const UNCHANGED = /^(.*data|staff|news|series|species|media|info|information|equipment|feedback)$|[^a-z]|^.$/;

export function singular(word: string): string {
  if (UNCHANGED.test(word) || IRREGULAR.has(word)) return word;
  return (
    SINGULARS.get(word) ??
    word.replace(/(?<=..)ies$|(?<=ss|x|ch|sh)es$|(?<=.[^sui])s$/, (end) => (end === 'ies' ? 'y' : ''))
  );
}

export function plural(word: string): string {
  if (UNCHANGED.test(word)) return word;
  if (/[^aeiou]y$/.test(word)) return `${word.slice(0, -1)}ies`;
  return IRREGULAR.get(word) ?? (/(s|x|z|ch|sh)$/.test(word) ? `${word}es` : `${word}s`);
}

export function inflected(words: readonly string[], change: (word: string) => string): string[] {
  return words.map((word, i) => (i === words.length - 1 ? change(word) : word));
}
