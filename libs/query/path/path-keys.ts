import { type EntityType, type Model, ODataError, quote, type ScalarProperty } from '../../edm/index.js';
import type { ArgumentsStep, ExpressionSyntax, SegmentSyntax } from '../../uri/index.js';
import { isNamed, operationsAt } from './overloads.js';
import { alternateKeyIn, invalidKey, type KeyPart, keyValue, matchKey } from '../binder/paths/keys.js';
import { type KeyValue, PATH, pathFault, type Segment } from './resource-path.js';

/** Gives an alias's value. It is asked only if a key is an alias, so that most paths never parse the query. */
export type AliasLookup = (name: string) => ExpressionSyntax | undefined;

type Key = KeyPart<KeyValue>[];

/** The parts of a related entity's key that the path before it gives, and that may be left out (URL 4.3.3). */
export function impliedKey(type: EntityType, path: readonly Segment[]): Key {
  const [owner, step] = path.filter(({ kind }) => kind !== 'cast' && kind !== 'filter').slice(-2);
  if (owner?.kind !== 'key' || step?.kind !== 'property' || step.property.kind !== 'navigation') return [];
  const implied = (step.property.partner?.constraints ?? []).flatMap(({ property, referenced }) => {
    const given = owner.parts.find((part) => part.property === referenced);
    return given && type.key.includes(property) ? [{ property, value: given.value }] : [];
  });
  return implied.length < type.key.length ? implied : [];
}

const lacking = (type: EntityType, implied: Key): ScalarProperty[] =>
  type.key.filter((part) => !implied.some(({ property }) => property === part));

const inOrder = (type: EntityType, parts: Key): Key =>
  type.key.flatMap((part) => parts.find(({ property }) => property === part) ?? []);

export function keyInBrackets(type: EntityType, step: ArgumentsStep, alias: AliasLookup, implied: Key): Key {
  const rest = lacking(type, implied);
  const isShort = implied.length > 0 && step.items.length === rest.length && !alternateKeyIn(type, step);
  const given = matchKey(type, step, PATH, isShort ? rest : undefined).map(({ property, value }) => {
    const [first, more] = value.kind === 'path' ? value.steps : [];
    const aliased =
      first?.kind === 'name' && first.name.startsWith('@') && !more ? alias(first.name) : undefined;
    const scalar = keyValue(
      { property, value: aliased ?? value },
      { source: PATH, position: value.position },
    );
    return { property, value: { scalar } };
  });
  return isShort ? inOrder(type, [...implied, ...given]) : given;
}

/** One placeholder for a composite key stands for all its parts: `{key}` gives `keyMake` and `keyModel`. */
export function keyInTemplate(type: EntityType, step: ArgumentsStep): Key {
  const [first, second] = step.items;
  if (type.key.length > 1 && first?.value.kind === 'placeholder' && first.name === undefined && !second) {
    const { name } = first.value;
    return type.key.map((property) => ({
      property,
      value: {
        placeholder: name + property.field.charAt(0).toUpperCase() + property.field.slice(1),
        whole: name,
      },
    }));
  }
  const items = step.items.map((item) => ({
    ...item,
    name:
      [type.key, ...type.alternateKeys].flat().find(({ field }) => field === item.name)?.name ?? item.name,
  }));
  return matchKey(type, { ...step, items }, PATH).map(({ property, value }) => {
    if (value.kind === 'placeholder') return { property, value: { placeholder: value.name } };
    throw pathFault('InvalidKey', value, 'A key in a template must be a placeholder', 'Write ({key}).');
  });
}

/** After a collection, a keyword or a name of the model is itself, and anything else is a key (URL 4.3.6). */
export function isKeySegment(
  { text, isUndecodable }: SegmentSyntax,
  type: EntityType,
  model: Model,
): boolean {
  if (isUndecodable || text.startsWith('$')) return false;
  const name = text.split('(', 1)[0] ?? '';
  if (model.types.has(name)) return false;
  if (operationsAt(model, { type, isCollection: true }).some((one) => isNamed(one, name))) return false;
  return !name.startsWith(`${model.namespace}.`) || type.key[0]?.type.family === 'string';
}

/** A composite key takes one segment a part, from `pending`, which holds the later segments last to first. */
export function keyFromSegments(
  type: EntityType,
  first: SegmentSyntax,
  pending: SegmentSyntax[],
  implied: Key,
): Key {
  const spellsAll = type.key.every((property, i) => {
    const segment = i === 0 ? first : pending.at(-i);
    const value = segment && property.type.parse(unquoted(segment.text, property));
    const known = implied.find((part) => part.property === property)?.value;
    return (
      value !== undefined && !(known && 'scalar' in known && property.type.compare(known.scalar, value) !== 0)
    );
  });
  if (spellsAll || implied.length === 0) return partsFromSegments(type, type.key, first, pending);
  return inOrder(type, [...implied, ...partsFromSegments(type, lacking(type, implied), first, pending)]);
}

function partsFromSegments(
  type: EntityType,
  parts: readonly ScalarProperty[],
  first: SegmentSyntax,
  pending: SegmentSyntax[],
): Key {
  return parts.map((property, i) => {
    const segment = i === 0 ? first : pending.pop();
    if (!segment) throw pathFault('InvalidKey', first, `The key lacks '${property.name}'`);
    if (segment.isUndecodable && segment.steps instanceof ODataError) throw segment.steps;
    const scalar = property.type.parse(unquoted(segment.text, property));
    if (scalar !== undefined) return { property, value: { scalar } };
    // A word is far more likely a misplaced name than a try at a number.
    if (i === 0 && /^\p{L}/u.test(segment.text) && property.type.family !== 'guid') {
      const cause = `${quote(segment.text)} is not a key of ${type.name}, and nothing else can follow a collection,`;
      throw pathFault('ResourceNotFound', segment, cause);
    }
    throw invalidKey(quote(segment.text), property, { source: PATH, position: segment.position });
  });
}

/** A string is bare as a segment, but clients that quote it mean the same. */
function unquoted(text: string, { type }: ScalarProperty): string {
  const inner = text.slice(1, -1);
  const isQuoted =
    text.length > 1 &&
    text.startsWith("'") &&
    text.endsWith("'") &&
    !inner.replaceAll("''", '').includes("'");
  return type.family === 'string' && isQuoted ? inner.replaceAll("''", "'") : text;
}
