import { type EntityType, type Model, ODataError, quote, type ScalarProperty } from '../../edm/index.js';
import type { ArgumentsStep, ExpressionSyntax, SegmentSyntax } from '../../uri/index.js';
import { invalidKey, type KeyPart, keyValue, matchKey } from '../binder/paths/keys.js';
import { isNamed, operationsAt } from './overloads.js';
import { type KeyValue, PATH, pathFault } from './resource-path.js';

/** Gives an alias's value. It is asked only if a key is an alias, so that most paths never parse the query. */
export type AliasLookup = (name: string) => ExpressionSyntax | undefined;

type Key = KeyPart<KeyValue>[];

export function keyInBrackets(type: EntityType, step: ArgumentsStep, alias: AliasLookup): Key {
  return matchKey(type, step, PATH).map(({ property, value }) => {
    const [first, more] = value.kind === 'path' ? value.steps : [];
    const aliased =
      first?.kind === 'name' && first.name.startsWith('@') && !more ? alias(first.name) : undefined;
    const scalar = keyValue(
      { property, value: aliased ?? value },
      { source: PATH, position: value.position },
    );
    return { property, value: { scalar } };
  });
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
    name: type.key.find(({ field }) => field === item.name)?.name ?? item.name,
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
export function keyFromSegments(type: EntityType, first: SegmentSyntax, pending: SegmentSyntax[]): Key {
  return type.key.map((property, i) => {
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
