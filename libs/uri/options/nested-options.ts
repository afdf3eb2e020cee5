import { parseIdentifier } from '../scanner/names.js';
import { parseBracketed, parseList } from '../scanner/punctuation.js';
import type { Scanner } from '../scanner/scanner.js';
import type { QueryOptionsSyntax } from '../syntax/query-options.js';
import type { OptionScope } from './option-scopes.js';
import { OptionsBuilder } from './options-builder.js';

const SIGIL = /[$@]/y;

/** OPEN option *( SEMI option ) CLOSE */
export function parseNestedOptions(scanner: Scanner, scope: OptionScope): QueryOptionsSyntax {
  const builder = new OptionsBuilder(scope);
  const parseOption = (): void => {
    const { position } = scanner;
    const name = (scanner.match(SIGIL) ?? '') + parseIdentifier(scanner, 'a query option');
    scanner.skipBlanks();
    scanner.expect('=');
    builder.add(name, scanner, { source: scanner.input.source, position });
  };
  parseBracketed(scanner, () => {
    parseList(scanner, parseOption, ';');
    if (scanner.peek() !== ')') throw scanner.expected("';' or ')'");
  });
  return builder.build();
}
