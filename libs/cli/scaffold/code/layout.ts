// Lays out the few forms that the written files have, as Prettier does with the settings of a new Nest app.
import { printable } from '../printable.js';

const WIDTH = 80;

/** Code as it is, a list, an object without its undefined members, or an arrow function. */
export type Code = string | readonly Code[] | Members | Arrow;

export interface Members {
  readonly [name: string]: Code | undefined;
}

export class Arrow {
  constructor(
    readonly parameter: string,
    readonly body: string,
  ) {}
}

const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}]/gu;

/** The only way by which text from the database gets into the code. */
export function literal(text: string): string {
  const quote = text.split("'").length > text.split('"').length ? '"' : "'";
  return quote + printable(text.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`)) + quote;
}

function fits(line: string): boolean {
  return Array.from(line.replace(WIDE, '..').replace(/\p{Mn}/gu, '')).length <= WIDTH;
}

const isList = (code: Code): code is readonly Code[] => Array.isArray(code);

const isMembers = (code: Code): code is Members =>
  typeof code === 'object' && !isList(code) && !(code instanceof Arrow);

function entriesOf(members: Members): [string, Code][] {
  return Object.entries(members).filter((entry): entry is [string, Code] => entry[1] !== undefined);
}

/** Prettier never keeps a list of several objects with several members on one line. */
function flat(code: Code): string {
  if (typeof code === 'string') return code;
  if (code instanceof Arrow) return `(${code.parameter}) => ${code.body}`;
  if (!isList(code)) {
    const members = entriesOf(code).map(([name, value]) =>
      name === value ? name : `${name}: ${flat(value)}`,
    );
    return `{ ${members.join(', ')} }`;
  }
  const isTable = code.length > 1 && code.every((item) => isMembers(item) && entriesOf(item).length > 1);
  return `[${code.map(flat).join(isTable ? ' '.repeat(WIDTH) : ', ')}]`;
}

/** `start` holds the line's indentation. */
export function layOut(start: string, code: Code, end: string): string {
  const line = start + flat(code) + end;
  return fits(line) || typeof code === 'string' ? line : broken(start, code, end);
}

const indentOf = (line: string): string => /^ */.exec(line)?.[0] ?? '';

function broken(start: string, code: Exclude<Code, string>, end: string): string {
  const indent = indentOf(start);
  if (code instanceof Arrow) return `${start}(${code.parameter}) =>\n${indent}  ${code.body}${end}`;
  const lines = isList(code)
    ? [`${start}[`, ...code.map((item) => layOut(`${indent}  `, item, ',')), `${indent}]${end}`]
    : [`${start}{`, ...entriesOf(code).map((entry) => member(`${indent}  `, ...entry)), `${indent}}${end}`];
  return lines.join('\n');
}

function member(indent: string, name: string, value: Code): string {
  if (name === value) return `${indent}${name},`;
  const line = layOut(`${indent}${name}: `, value, ',');
  // A value stays beside a name so short that moving it would gain nothing.
  return typeof value !== 'string' || fits(line) || name.length < 5
    ? line
    : `${indent}${name}:\n${indent}  ${value},`;
}

/** Drops a last argument that is an empty object. */
export function call(start: string, given: readonly Code[], end = ''): string {
  const args = given.filter((arg) => !isMembers(arg) || entriesOf(arg).length > 0);
  const line = `${start}(${args.map(flat).join(', ')})${end}`;
  const last = args.at(-1);
  if (fits(line) || last === undefined) return line;
  const head = `${start}(${args
    .slice(0, -1)
    .map((arg) => `${flat(arg)}, `)
    .join('')}`;
  if ((isList(last) || isMembers(last)) && fits(`${head}{`)) return broken(head, last, `)${end}`);
  const indent = indentOf(start);
  return [`${start}(`, ...args.map((arg) => layOut(`${indent}  `, arg, ',')), `${indent})${end}`].join('\n');
}

/** Only a union can move to a line of its own, and not one that starts with a class. */
export function fieldLine(name: string, type: string, isNullable: boolean): string {
  const line = `  ${name}!: ${type}${isNullable ? ' | null' : ''};`;
  return fits(line) || !isNullable || /^[A-Z]\w*$/.test(type) ? line : `  ${name}!:\n    ${type} | null;`;
}

export function importOf(names: readonly string[], from: string): string {
  const line = `import { ${names.join(', ')} } from ${literal(from)};`;
  if (fits(line) || names.length === 1) return line;
  return ['import {', ...names.map((name) => `  ${name},`), `} from ${literal(from)};`].join('\n');
}

/** A file's text, with an empty line between its parts. */
export function paragraphs(...parts: readonly (string | readonly string[])[]): string {
  return `${parts
    .map((part) => [part].flat().join('\n'))
    .filter(Boolean)
    .join('\n\n')}\n`;
}
