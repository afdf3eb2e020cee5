import { isScalarType, ODataError, type Parameter, quote, type Value } from '../../edm/index.js';
import type { ExpressionSyntax, LiteralSyntax, Located } from '../../uri/index.js';
import { literalOfType } from '../binder/paths/keys.js';
import { geoJsonOf } from './geo-json.js';
import type { AliasLookup } from './path-keys.js';
import { type Argument, pathFault } from './resource-path.js';

const BARE_IN_JSON = new Set<LiteralSyntax['form']>(['null', 'boolean', 'integer', 'decimal', 'double']);

/** What a call gives for a function's parameter. An alias without a value is null (Protocol 11.2.6.1.3). */
export function argumentOf(parameter: Parameter, given: ExpressionSyntax, alias: AliasLookup): Argument {
  const [first, more] = given.kind === 'path' ? given.steps : [];
  const isAlias = first?.kind === 'name' && first.name.startsWith('@') && !more;
  const value = isAlias ? alias(first.name) : given;
  if (!value || (value.kind === 'literal' && value.form === 'null')) return nullFor(parameter, given);
  if (value.kind === 'list' || value.kind === 'object') return { json: jsonOf(value, parameter, given) };

  const { type, isCollection } = parameter;
  if (
    value.kind === 'literal' &&
    value.form.startsWith('geo') &&
    type.qualifiedName.toLowerCase().startsWith(`edm.${value.form}`)
  )
    return { json: jsonOf(value, parameter, given) };
  const isSimple = value.kind === 'literal' && isScalarType(type) && !isCollection;
  const scalar = isSimple ? literalOfType(type, value) : undefined;
  if (scalar !== undefined) return { scalar };
  throw invalidArgument(value.kind === 'literal' ? quote(value.text) : 'The value', parameter, given);
}

/** For `?name=Laptop`: a string that stands in a query option of its own needs no quotes. */
export function bareArgumentOf({ type, isCollection }: Parameter, text: string): Argument | undefined {
  if (isCollection || !isScalarType(type) || text === 'null' || /^'.*'$/s.test(text)) return undefined;
  const scalar = type.parse(text);
  return scalar === undefined ? undefined : { scalar };
}

function nullFor(parameter: Parameter, at: Located): { scalar: Value } {
  if (parameter.nullable && !parameter.isCollection) return { scalar: null };
  throw pathFault('InvalidParameter', at, `The parameter '${parameter.name}' cannot be null`);
}

/** Lists and objects are read as a body's are, so their literals are put as JSON has them. */
function jsonOf(syntax: ExpressionSyntax, parameter: Parameter, at: Located): string {
  switch (syntax.kind) {
    case 'list':
      return `[${syntax.items.map((item) => jsonOf(item, parameter, at)).join()}]`;
    case 'object': {
      const members = syntax.members.map(
        ({ name, value }) => `${JSON.stringify(name)}:${jsonOf(value, parameter, at)}`,
      );
      return `{${members.join()}}`;
    }
    case 'literal':
      if (syntax.form.startsWith('geo')) return JSON.stringify(geoJsonOf(syntax.text));
      return BARE_IN_JSON.has(syntax.form) && !/^(?:NaN|-?INF)$/.test(syntax.text)
        ? syntax.text
        : JSON.stringify(syntax.text);
    default:
      throw invalidArgument('An expression', parameter, at);
  }
}

function invalidArgument(given: string, { name, type, isCollection }: Parameter, at: Located): ODataError {
  const wanted = isCollection ? `Collection(${type.qualifiedName})` : type.qualifiedName;
  const isJson = isCollection || !isScalarType(type);
  const advice = isJson
    ? `Write it as JSON, in an alias: (${name}=@p)?@p=${isCollection ? '[…]' : '{…}'}.`
    : type.family === 'string'
      ? "Put a string in single quotes: 'abc'."
      : undefined;
  return pathFault(
    'InvalidParameter',
    at,
    `${given} is not a valid ${wanted} for the parameter '${name}'`,
    advice,
  );
}
