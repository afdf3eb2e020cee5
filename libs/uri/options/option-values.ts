import { parseSequence } from '../apply/transformation.js';
import { parseCommonExpression } from '../expressions/expression.js';
import { parseList } from '../scanner/punctuation.js';
import type { Scanner } from '../scanner/scanner.js';
import type { OptionName, OptionValues } from '../syntax/query-options.js';
import { parseComputeItem, parseOrderItem } from './expression-items.js';
import { parseExpandItem, parseSelectItem } from './path-items.js';
import {
  parseBoolean,
  parseFormat,
  parseIndex,
  parseLevels,
  parseOpaque,
  parseRowCount,
  parseSchemaVersion,
} from './scalar-values.js';
import { parseSearch } from './search.js';

/** The rule for what follows the `=` of each system query option. */
export const VALUE_RULES: {
  readonly [Name in OptionName]: (scanner: Scanner, isNested: boolean) => OptionValues[Name];
} = {
  filter: parseCommonExpression,
  orderby: (scanner) => parseList(scanner, parseOrderItem),
  select: (scanner) => parseList(scanner, parseSelectItem),
  expand: (scanner) => parseList(scanner, parseExpandItem),
  compute: (scanner) => parseList(scanner, parseComputeItem),
  search: parseSearch,
  apply: (scanner) => parseSequence(scanner),
  top: (scanner) => parseRowCount(scanner, '$top'),
  skip: (scanner) => parseRowCount(scanner, '$skip'),
  count: parseBoolean,
  levels: parseLevels,
  index: parseIndex,
  format: parseFormat,
  skiptoken: parseOpaque,
  deltatoken: parseOpaque,
  schemaversion: parseSchemaVersion,
  id: parseOpaque,
};
