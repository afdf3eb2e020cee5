import { isDeepStrictEqual } from 'node:util';
import type { Declarations } from '../builder/declarations.js';
import type { EnumSource } from '../description/class-description.js';
import { valuesOf } from '../description/describe-operation.js';
import { enumFault, enumMembers } from '../description/enum-members.js';
import { createEnumType } from '../model/enum-type.js';
import type { EnumType } from '../model/model.js';
import { lowerCamelCase } from '../model/names.js';
import type { Annotator } from '../annotations/annotator.js';
import type { Discovery } from './discovery.js';
import type { SchemaNames } from './schema-names.js';

interface EnumUse {
  readonly source: EnumSource;
  readonly place: string;
  readonly defaultName: string;
  readonly enumName?: string;
  readonly flags?: boolean;
}

/** One type for each enum, however many properties use it. */
export class EnumTypes {
  private readonly uses: EnumUse[];
  private readonly bySource = new Map<EnumSource, EnumType>();

  constructor(
    private readonly model: Declarations,
    private readonly names: SchemaNames,
    { shapes, operations, terms }: Discovery,
    private readonly annotator: Annotator,
  ) {
    this.uses = [...shapes.values()].flatMap(({ known, fields }) =>
      fields.flatMap(({ type, place, field, enumName, flags }) => {
        const defaultName = known.name + field.charAt(0).toUpperCase() + field.slice(1);
        return type.kind === 'enum' ? { source: type.source, place, defaultName, enumName, flags } : [];
      }),
    );
    for (const { type, place, defaultEnumName, enumName, flags } of [
      ...operations.flatMap(valuesOf),
      ...terms,
    ]) {
      if (type.kind === 'enum')
        this.uses.push({ source: type.source, place, defaultName: defaultEnumName, enumName, flags });
    }
    for (const source of model.enums.keys()) this.get(source);
  }

  all(): EnumType[] {
    return [...new Set(this.bySource.values())];
  }

  get(source: EnumSource): EnumType {
    const type = this.bySource.get(source) ?? this.create(source);
    this.bySource.set(source, type);
    return type;
  }

  private create(source: EnumSource): EnumType {
    const uses = this.uses.filter((use) => use.source === source);
    const declared = this.model.enums.get(source);
    const name = declared?.name ?? agreed(uses, 'enumName') ?? uses[0]?.defaultName ?? '';
    const isFlags = declared?.flags ?? agreed(uses, 'flags') ?? false;
    const holder = `the enum ${uses[0] ? `of ${uses[0].place}` : name}`;
    const members = enumMembers(source).map((member) =>
      this.model.lowerCamelCase?.enumMembers ? { ...member, name: lowerCamelCase(member.name) } : member,
    );
    const fault = enumFault(members, isFlags);
    if (fault)
      throw new Error(
        `OData cannot describe ${holder}: ${fault}. Change the enum, or give a primitive 'type'.`,
      );

    // Lists of texts are written out anew at each use.
    const twin = this.all().find(
      (type) => type.name === name && type.isFlags === isFlags && isDeepStrictEqual(type.members, members),
    );
    if (twin) return twin;
    const claimed = this.names.claim(name, holder, "Name it with 'enumName' or builder.enumType().");
    const type = createEnumType(this.model.namespace, claimed, members, isFlags);
    return this.annotator.add(type, holder, declared ? [declared] : []);
  }
}

function agreed<K extends 'enumName' | 'flags'>(uses: readonly EnumUse[], option: K): EnumUse[K] | undefined {
  const [first, ...rest] = uses.filter((use) => use[option] !== undefined);
  const other = rest.find((use) => use[option] !== first?.[option]);
  if (!first || !other) return first?.[option];
  throw new Error(`${first.place} and ${other.place} use one enum, but differ in '${option}'. Give it once.`);
}
