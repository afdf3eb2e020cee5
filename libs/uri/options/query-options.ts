import { parseIdentifier } from '../scanner/names.js';
import { encodingError, findEscapedSemicolons, tryDecode } from '../scanner/percent-encoding.js';
import { Scanner, type ParserSettings } from '../scanner/scanner.js';
import type { QueryOptionsSyntax, QueryParameter } from '../syntax/query-options.js';
import { REQUEST_OPTIONS } from './option-scopes.js';
import { OptionsBuilder } from './options-builder.js';
import { recentOption, rememberOption, textToParse } from './recent-options.js';
import { splitPair } from './split-query.js';

const NAME_SOURCE = "a query option's name";

/** What can go on with the value of an option, for the message about text that is left over. */
const CONTINUATIONS = new Map([
  ['$filter', 'an operator'],
  ['$orderby', "an operator, 'asc', 'desc', ','"],
  ['$select', "','"],
  ['$expand', "','"],
  ['$compute', "','"],
  ['$apply', "'/'"],
  ['$search', 'a blank'],
]);

/** queryOption = systemQueryOption / aliasAndValue / customQueryOption. Custom options are left alone. */
export function parseQueryOptions(
  parameters: readonly QueryParameter[],
  settings: ParserSettings,
): QueryOptionsSyntax {
  const builder = new OptionsBuilder(REQUEST_OPTIONS);
  for (const parameter of parameters) {
    const { name, option } = parameter;
    const isAlias = name.startsWith('@');
    if (!option && !isAlias && !name.startsWith('$')) continue;

    const known = option && recentOption(parameter, settings);
    if (known) {
      builder.addParsed(option, known);
      continue;
    }
    const [encodedName, encoded] = splitPair(textToParse(parameter));
    if (!option) checkName(decode(encodedName, NAME_SOURCE), settings);
    const source = option ? `$${option}` : name;
    // An unknown option is refused for its name, whatever its value.
    const text = option || isAlias ? decode(encoded, source) : '';
    const scanner = new Scanner(
      { text, source, escapedSemicolons: findEscapedSemicolons(encoded, text) },
      settings,
    );
    scanner.whole(() => builder.add(name, scanner), isAlias ? 'an operator' : CONTINUATIONS.get(source));
    if (option) rememberOption(parameter, settings, builder.get(option));
  }
  return builder.build();
}

/** parameterAlias = AT odataIdentifier */
function checkName(text: string, settings: ParserSettings): void {
  const scanner = new Scanner({ text, source: NAME_SOURCE }, settings);
  if (scanner.eat('@')) scanner.whole(() => parseIdentifier(scanner, "a name after '@'"));
}

function decode(encoded: string, source: string): string {
  const text = tryDecode(encoded);
  if (text === undefined) throw encodingError(encoded, source);
  return text;
}
