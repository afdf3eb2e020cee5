import type { Entity, Field, Join, Junction, Relation } from '../design/design.js';
import { camelCase, kebabCase, Names, wordsOf } from '../design/names.js';
import {
  Arrow,
  call,
  type Code,
  fieldLine,
  importOf,
  layOut,
  literal,
  type Members,
  paragraphs,
} from './layout.js';

export const LIBRARY = 'nestjs-versioned-odata';

/** What cannot be a parameter's name. */
const KEYWORDS =
  /^(arguments|await|break|case|catch|class|const|continue|debugger|default|delete|do|else|enum|eval|export|extends|false|finally|for|function|if|implements|import|in|instanceof|interface|let|new|null|package|private|protected|public|return|static|super|switch|this|throw|true|try|typeof|var|void|while|with|yield)$/;

const flag = (isSet: boolean | undefined): Code | undefined => (isSet ? 'true' : undefined);
const text = (value: string | undefined): Code | undefined =>
  value === undefined ? undefined : literal(value);

export const entityFileOf = ({ className }: Entity): string => `${kebabCase(className)}.entity`;

/** The source of one entity. It notes what it uses as it writes, and imports that. */
export class EntityFile {
  private readonly typeorm = new Set<string>();
  private readonly library = new Set<string>();
  private readonly constants: string[] = [];
  private readonly constantNames: Names;

  constructor(private readonly entity: Entity) {
    this.constantNames = new Names([
      entity.className,
      ...entity.relations.map(({ target }) => target.className),
    ]);
  }

  write(): string {
    const { className, fields, relations } = this.entity;
    const members = [...fields.map((one) => this.field(one)), ...relations.map((one) => this.relation(one))];
    const body = [this.heading(), `export class ${className} {`, paragraphs(...members) + '}'];
    return paragraphs(this.imports(), ...this.constants, body);
  }

  private imports(): string[] {
    const { entity } = this;
    const others = new Set(entity.relations.map(({ target }) => target).filter((one) => one !== entity));
    const bare = (name: string): string => name.replace('type ', '');
    return [
      ...(this.library.size > 0 ? [importOf([...this.library], LIBRARY)] : []),
      importOf(
        [...this.typeorm].sort((a, b) => (bare(a) < bare(b) ? -1 : 1)),
        'typeorm',
      ),
      ...(entity.fields.some(({ type }) => type.isJson) ? [importOf(['jsonText'], '../json-text.js')] : []),
      ...[...others].map((other) => importOf([other.className], `./${entityFileOf(other)}.js`)).sort(),
    ];
  }

  private decorator(name: string, args: readonly Code[], indent = '  '): string {
    (name === 'Property' ? this.library : this.typeorm).add(name);
    return call(`${indent}@${name}`, args);
  }

  private heading(): string {
    const { name, schema, isView } = this.entity.table;
    const options = { schema: text(schema), synchronize: isView ? 'false' : undefined };
    return this.decorator(isView ? 'ViewEntity' : 'Entity', [literal(name), options], '');
  }

  private field(field: Field): string[] {
    const { name, column, type, isKey, enumName } = field;
    const labels = type.labels && this.constant(name, type.labels);
    const edmType = text(type.edmType);
    const facets = { type: edmType && type.isList ? [edmType] : edmType, enumName: text(enumName) };
    const item = labels ? `(typeof ${labels})[number]` : type.loadedAs;
    const isNullable = column.isNullable && !isKey;
    return [
      ...(isKey && this.entity.isKeyAssumed
        ? ['  // No constraint says so, but this must be unique and never null.']
        : []),
      ...(column.isRetyped ? ['  // The table declares another type, which its values do not have.'] : []),
      ...((facets.type ?? facets.enumName) ? [this.decorator('Property', [facets])] : []),
      this.column(field, labels),
      fieldLine(name, item + (type.isList ? '[]' : ''), isNullable),
    ];
  }

  private column(field: Field, labels: string | undefined): string {
    const { column, type, isKey, isHidden } = field;
    const name = column.name === field.name ? undefined : literal(column.name);
    const isIdentity = column.generation === 'identity' && type.name.endsWith('int');
    if (isKey && isIdentity && this.entity.fields.filter((each) => each.isKey).length === 1) {
      const options = {
        name,
        type: type.name === 'int' ? undefined : literal(type.name),
        unsigned: flag(type.unsigned),
      };
      return this.decorator('PrimaryGeneratedColumn', [options]);
    }
    const isComputed = column.generation === 'computed';
    const options: Members = {
      name,
      length: type.length?.toString(),
      precision: type.precision?.toString(),
      scale: type.scale?.toString(),
      unsigned: flag(type.unsigned),
      enum: labels,
      array: flag(type.isList && type.name !== 'set'),
      nullable: flag(column.isNullable && !isKey),
      generated: flag(isIdentity),
      default:
        isIdentity || isComputed || isHidden || this.entity.table.isView ? undefined : defaultOf(field),
      insert: isComputed ? 'false' : undefined,
      update: isComputed ? 'false' : undefined,
      select: isHidden ? 'false' : undefined,
      transformer: type.isJson ? 'jsonText' : undefined,
    };
    // The overloads that take the type first each take only some of the options.
    const isBare = Object.values(options).every((option) => option === undefined);
    const all = { name, type: literal(type.name), ...options };
    return this.decorator(isKey ? 'PrimaryColumn' : 'Column', [isBare ? all.type : all]);
  }

  private constant(field: string, labels: readonly string[]): string {
    const name = this.constantNames.claim(`${kebabCase(field).replaceAll('-', '_').toUpperCase()}_VALUES`);
    this.constants.push(layOut(`const ${name} = `, labels.map(literal), ' as const;'));
    return name;
  }

  private relation({
    kind,
    name,
    target,
    partner,
    isRequired,
    onDelete,
    joins,
    junction,
  }: Relation): string[] {
    const word = camelCase(wordsOf(target.className).slice(-2));
    const parameter = KEYWORDS.test(word) ? 'other' : word;
    // No `nullable: false`: the columns say that, and TypeORM refuses a cycle of such relations.
    const lines = [
      this.decorator(kind, [
        new Arrow('', target.className),
        new Arrow(parameter, `${parameter}.${partner}`),
        { onDelete: text(onDelete) },
      ]),
    ];
    if (joins) lines.push(this.decorator('JoinColumn', [joinColumns(joins, target)]));
    if (junction) lines.push(this.joinTable(junction, target));
    if (kind.endsWith('Many')) return [...lines, `  ${name}!: ${target.className}[];`];
    // Without Relation<>, reflection would read a class that a cycle of ES modules has not yet defined.
    this.typeorm.add('type Relation');
    return [...lines, `  ${name}!: Relation<${target.className}>${isRequired ? '' : ' | null'};`];
  }

  private joinTable({ table, near: from, far: to, mayRepeat }: Junction, target: Entity): string {
    const [near, far] = [joinColumns(from, this.entity), joinColumns(to, target)];
    const sides =
      Array.isArray(near) || Array.isArray(far)
        ? { joinColumns: [near].flat(), inverseJoinColumns: [far].flat() }
        : { joinColumn: near, inverseJoinColumn: far };
    return this.decorator('JoinTable', [
      {
        name: literal(table.name),
        schema: text(table.schema),
        ...sides,
        synchronize: mayRepeat ? 'false' : undefined,
      },
    ]);
  }
}

function joinColumns(joins: readonly Join[], target: Entity): Members | Members[] {
  const isToKey =
    joins.length === 1 && target.fields.every((field) => field.isKey === (field === joins[0]?.referenced));
  const columns = joins.map(({ column, referenced }) => ({
    name: literal(column),
    referencedColumnName: isToKey ? undefined : literal(referenced.name),
  }));
  return columns.length === 1 ? (columns[0] as Members) : columns;
}

/** A plain value where it is one, and else the SQL. */
function defaultOf({ column: { default: sql }, type }: Field): Code | undefined {
  if (sql === undefined || /^null(::[\w ]+)?$/i.test(sql)) return undefined;
  const quoted = /^'([^'\\]*)'(::[\w ."]+)?$/.exec(sql)?.[1];
  if (type.isList || type.edmType) return new Arrow('', literal(sql));
  if (type.loadedAs === 'boolean' && /^(true|false|0|1)$/i.test(sql)) return String(/true|1/i.test(sql));
  if (/int$|decimal|numeric|real|float|double/.test(type.name) && /^-?\d{1,9}(\.\d{1,6})?$/.test(sql))
    return String(Number(sql));
  return quoted !== undefined && /char|text|enum/.test(type.name)
    ? literal(quoted)
    : new Arrow('', literal(sql));
}
