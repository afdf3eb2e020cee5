import { type EdmType, isScalarType, propertyByField, type StructuredType } from '../model/model.js';
import type { ValueContext } from './context.js';

/** A term, a cast, `$count` or an absolute path: from there on, a path is not about our fields. */
const NO_FIELD = /^$|[@$.(]/;

/** A path of class fields under this version's public names, or `undefined` if the version lacks one of them. */
export function publicPath(path: string, context: ValueContext): string | undefined {
  const segments = path.split('/');
  let type: EdmType | undefined = context.host;
  const named: string[] = [];
  for (const [index, segment] of segments.entries()) {
    if (!type || isScalarType(type) || NO_FIELD.test(segment)) {
      return [...named, ...segments.slice(index).map((rest) => withTerm(rest, context))].join('/');
    }
    const member = memberOf(type, segment, context);
    if (!member) return undefined;
    named.push(member.name);
    type = member.type;
  }
  return named.join('/');
}

function memberOf(
  type: StructuredType,
  field: string,
  { place, checkField }: ValueContext,
): { name: string; type?: EdmType } | undefined {
  checkField(type, field, place);
  return (
    propertyByField(type, field) ?? [...type.streams.values()].find(({ bytes }) => bytes.field === field)
  );
}

function withTerm(segment: string, { vocabularies, place }: ValueContext): string {
  const [before = '', term] = segment.split('@');
  return term === undefined ? segment : `${before}@${vocabularies.qualifyTerm(term, place)}`;
}
