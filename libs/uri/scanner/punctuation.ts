import type { Scanner } from './scanner.js';

export type Rule<T> = (scanner: Scanner) => T;

/** BWS token BWS */
export function eatSeparator(scanner: Scanner, token: string): boolean {
  scanner.skipBlanks();
  if (!scanner.eat(token)) return false;
  scanner.skipBlanks();
  return true;
}

export function expectSeparator(scanner: Scanner, token: string): void {
  if (!eatSeparator(scanner, token)) throw scanner.expected(`'${token}'`);
}

/** item *( BWS separator BWS item ) */
export function parseList<T>(scanner: Scanner, item: Rule<T>, separator = ','): T[] {
  const items = [item(scanner)];
  while (eatSeparator(scanner, separator)) items.push(item(scanner));
  return items;
}

/** OPEN BWS content BWS CLOSE */
export function parseBracketed<T>(scanner: Scanner, content: Rule<T>, open = '(', close = ')'): T {
  return scanner.depth.nest(() => {
    scanner.expect(open);
    scanner.skipBlanks();
    const result = content(scanner);
    scanner.skipBlanks();
    scanner.expect(close);
    return result;
  });
}

/** OPEN BWS [ item *( BWS COMMA BWS item ) ] BWS CLOSE */
export function parseBracketedList<T>(scanner: Scanner, item: Rule<T>, open = '(', close = ')'): T[] {
  return parseBracketed(
    scanner,
    () => (scanner.peek() === close ? [] : parseList(scanner, item)),
    open,
    close,
  );
}

/** step *( "/" step ) */
export function parseSteps<T>(scanner: Scanner, step: Rule<T>): T[] {
  return scanner.depth.chain(() => {
    const steps = [step(scanner)];
    while (eatSeparator(scanner, '/')) {
      scanner.depth.link();
      steps.push(step(scanner));
    }
    return steps;
  });
}
