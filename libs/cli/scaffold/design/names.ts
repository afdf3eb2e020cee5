import { capitalised } from '../../../edm/index.js';

/** Leaves room for a prefix and a suffix within an OData identifier, and within a file's name. */
const MAX_BYTES = 70;

/** What is no visible letter, digit or mark, both to OData and to JavaScript. */
const SEPARATORS = /(?:[^\p{L}\p{Nd}\p{Mn}\p{Mc}]|\P{ID_Continue}|\p{Default_Ignorable_Code_Point})+/u;
const CASE_CHANGE = /(?<=[\p{Ll}\p{Nd}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}(?!s$)\p{Ll})/u;

/** The words of any text, in lower case. Every name in the code and of a file is made of these alone. */
export function wordsOf(text: string): string[] {
  const words = text
    .normalize('NFKC')
    .split(SEPARATORS)
    .flatMap((part) => part.split(CASE_CHANGE))
    .filter(Boolean);
  const characters = Array.from(words.join(' ').toLowerCase()).slice(0, MAX_BYTES);
  while (Buffer.byteLength(characters.join('')) > MAX_BYTES) characters.pop();
  return characters.join('').split(' ').filter(Boolean);
}

const started = (name: string): string => (/^\p{L}/u.test(name) ? name : `_${name}`);

export const pascalCase = (words: readonly string[]): string => started(words.map(capitalised).join(''));

export const camelCase = ([first = '', ...rest]: readonly string[]): string =>
  started(first + rest.map(capitalised).join(''));

/** Unlike `wordsOf`, this drops nothing, so names that differ give files that differ. */
export const kebabCase = (name: string): string => name.split(CASE_CHANGE).join('-').toLowerCase();

/** Hands out names that differ by more than case, as some file systems and clients need. */
export class Names {
  private readonly taken: Set<string>;

  constructor(reserved: readonly string[] = []) {
    this.taken = new Set(reserved.map((name) => name.toLowerCase()));
  }

  has(name: string): boolean {
    return this.taken.has(name.toLowerCase());
  }

  /** The first of these that is free, or else the last with a number. */
  claim(...wanted: readonly string[]): string {
    let name = wanted.find((each) => !this.has(each));
    for (let n = 2; name === undefined || this.has(name); n++) name = `${wanted.at(-1) ?? ''}${n}`;
    this.taken.add(name.toLowerCase());
    return name;
  }
}

/** What the written files use or import, what the library tells types by, and its container's name. */
export const RESERVED_CLASSES = [
  ...['Array', 'BigInt', 'Boolean', 'Buffer', 'Date', 'Function', 'Number', 'Object', 'Promise', 'Reflect'],
  ...['String', 'Symbol', 'Uint8Array', 'Container', 'ENTITIES', 'Property', 'Relation'],
  ...['Column', 'Entity', 'JoinColumn', 'JoinTable', 'PrimaryColumn', 'PrimaryGeneratedColumn', 'ViewEntity'],
  ...['ManyToMany', 'ManyToOne', 'OneToMany', 'OneToOne', 'EntitySetController', 'ODataController'],
  // Windows keeps these for devices, whatever the extension.
  ...['Aux', 'Con', 'Nul', 'Prn', ...Array.from('123456789').flatMap((n) => [`Com${n}`, `Lpt${n}`])],
];

/** What every object has, and what a `$filter` reads as a literal or an operator. */
export const RESERVED_FIELDS = [
  ...Object.getOwnPropertyNames(Object.prototype),
  ...['null', 'true', 'false', 'not'],
];
