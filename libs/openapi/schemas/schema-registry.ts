import type { ReferenceObject, SchemaObject } from '@nestjs/swagger';
import type { View } from '../../odata/index.js';
import { ModelSchemas } from './model-schemas.js';
import { closureOf, namesIn, refTo, renamed, type Schema } from './references.js';

interface Entry {
  /** The names that it would like, the best first. */
  readonly names: readonly string[];
  readonly build: () => SchemaObject;
  built?: { readonly schema: SchemaObject; readonly refers: readonly string[] };
}

/** No schema of an app's can have such a name. */
const PROVISIONAL = '~';

/** Our schemas, under provisional names until a document shows which it needs and which names are free. */
export class SchemaRegistry {
  private readonly keys = new Map<string, string>();
  private readonly entries = new Map<string, Entry>();
  private readonly models = new Map<View, ModelSchemas>();

  constructor(private readonly openapiVersion: string) {}

  of(view: View, service?: string): ModelSchemas {
    const schemas = this.models.get(view) ?? new ModelSchemas(this, this.models.size, view, service);
    this.models.set(view, schemas);
    return schemas;
  }

  /** `build` runs later, which is what lets types refer to each other. */
  define(key: string, names: readonly string[], build: () => SchemaObject): ReferenceObject {
    const id = this.keys.get(key) ?? `${PROVISIONAL}${this.keys.size}`;
    this.keys.set(key, id);
    if (!this.entries.has(id)) this.entries.set(id, { names, build });
    return { $ref: refTo(id) };
  }

  /** `type` is that of a schema which is only referred to. */
  orNull(schema: Schema, type: string): Schema {
    if (!this.openapiVersion.startsWith('3.0')) return { anyOf: [schema, { type: 'null' }] };
    return '$ref' in schema ? { type, nullable: true, allOf: [schema] } : { type, ...schema, nullable: true };
  }

  /** Names the schemas that `json` needs. Equal ones, as of one model in two services, become one. */
  resolve<T>(json: T, taken: Iterable<string>): { json: T; schemas: Record<string, SchemaObject> } {
    const ids = [
      ...closureOf(
        namesIn(json).filter((name) => this.entries.has(name)),
        (id) => this.built(id).refers,
      ),
    ];
    const used = new Set(taken);
    const names = new Map<string, string>();
    const byKind = new Map<number, string>();
    const schemas = new Map<string, SchemaObject>();
    for (const [id, kind] of this.kindsOf(ids)) {
      const name = byKind.get(kind) ?? freeName((this.entries.get(id) as Entry).names, used);
      names.set(id, name);
      byKind.set(kind, name);
      used.add(name);
      schemas.set(name, this.built(id).schema);
    }
    const sorted = [...schemas].sort(([a], [b]) => (a < b ? -1 : 1));
    return { json: renamed(json, names), schemas: renamed(Object.fromEntries(sorted), names) };
  }

  /** Gives equal schemas one number. Each round parts those whose references the last has parted. */
  private kindsOf(ids: readonly string[]): Map<string, number> {
    const numbered = (describe: (id: string) => string): [Map<string, number>, number] => {
      const numbers = new Map<string, number>();
      const kinds = ids.map((id) => {
        const text = describe(id);
        if (!numbers.has(text)) numbers.set(text, numbers.size);
        return [id, numbers.get(text) as number] as const;
      });
      return [new Map(kinds), numbers.size];
    };
    let [kinds, count] = numbered((id) =>
      JSON.stringify([this.entries.get(id)?.names[1], this.built(id).schema]).replace(/schemas\/~\d+/g, ''),
    );
    for (;;) {
      const earlier = kinds;
      const [next, more] = numbered((id) =>
        [id, ...this.built(id).refers].map((one) => earlier.get(one)).join(),
      );
      if (more === count) return kinds;
      [kinds, count] = [next, more];
    }
  }

  private built(id: string): NonNullable<Entry['built']> {
    const entry = this.entries.get(id) as Entry;
    if (entry.built) return entry.built;
    const schema = entry.build();
    return (entry.built = { schema, refers: namesIn(schema).filter((name) => this.entries.has(name)) });
  }
}

/** OpenAPI allows few characters in the name of a component. */
function freeName(wanted: readonly string[], used: ReadonlySet<string>): string {
  const names = wanted.map((name) => name.replace(/[^\w.-]+/g, '_').replace(/^\./, ''));
  let name = names.find((one) => !used.has(one));
  for (let n = 2; name === undefined || used.has(name); n++) name = `${names.at(-1) ?? ''}${n}`;
  return name;
}
