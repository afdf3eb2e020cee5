import { CONSTANTS } from '../annotations/constants.js';
import type { Annotations, AnnotationValue, TextExpression } from '../model/annotations.js';
import type { ScalarType } from '../model/model.js';
import { stated } from './annotations.js';
import { type Json, type Member, RawJson } from './json.js';

/** The member that names the type of a record, given that type's qualified name. */
export type TypeMember = (type: string) => Member;

export function annotationMembers(annotations: Annotations | undefined, typeMember: TypeMember): Member[] {
  return stated(annotations).map(([term, value]) => [`@${term}`, expression(value, typeMember)]);
}

/** `text` is the value's payload form. */
export function scalarJson({ json }: ScalarType, text: string): Json {
  return json === 'string' || ['INF', '-INF', 'NaN'].includes(text)
    ? text
    : new RawJson(text, json === 'long');
}

function expression(value: AnnotationValue, typeMember: TypeMember): Json {
  if (value === null || typeof value !== 'object') return value;
  const inner = (one: AnnotationValue): Json => expression(one, typeMember);
  switch (value.kind) {
    case 'Collection':
      return value.items.map(inner);
    case 'Operator': {
      const operands = value.operands.map(inner);
      return new Map([[`$${value.name}`, value.name === 'Not' ? operands[0] : operands]]);
    }
    case 'Record':
      return new Map([
        ...(value.type === undefined ? [] : [typeMember(value.type)]),
        ...stated(value.members).map(([key, member]): Member => [key, inner(member)]),
      ]);
    default:
      return textExpression(value.kind, value.text);
  }
}

function textExpression(kind: TextExpression, text: string): Json {
  if (kind === 'Path') return new Map([['$Path', text]]);
  if (kind === 'EnumMember') return text.replace(/[^ ]*\//g, '').replaceAll(' ', ',');
  if (kind === 'Int' && Number.isSafeInteger(Number(text))) return Number(text);
  const type = CONSTANTS.get(kind);
  return type ? scalarJson(type, text) : text;
}
