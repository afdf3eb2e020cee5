// The client's own data model has no keys and no enums, but it carries the text of its schema.

export interface Field {
  readonly name: string;
  readonly column: string;
  readonly type: string;
  readonly isList: boolean;
  readonly isId: boolean;
  readonly relationName: string | undefined;
  readonly fields: readonly string[];
  readonly references: readonly string[];
}

/** A model, a view or an enum, whose fields are its values. */
export interface Block {
  readonly kind: string;
  readonly name: string;
  readonly table: string;
  readonly schema: string | undefined;
  readonly fields: ReadonlyMap<string, Field>;
}

const STRING = String.raw`"(?:[^"\\\n]|\\.)*"`;
const COMMENT = new RegExp(String.raw`(${STRING})|//.*|/\*[^]*?\*/`, 'g');
const BLOCK = /^\s*(model|view|enum)\s+(\S+)\s*\{([^]*?)^\s*\}/gm;
const FIELD = /^\s*([^\s@]+)(?:[ \t]+([^\s@?[]+)(\[\])?)?(.*)$/gm;

export function parseSchema(text: string): Map<string, Block> {
  const blocks = Array.from(
    text.replace(COMMENT, '$1').matchAll(BLOCK),
    ([, kind = '', name = '', body = '']) => ({
      kind,
      name,
      table: argument(body, '@@map') ?? name,
      schema: argument(body, '@@schema'),
      fields: new Map(Array.from(body.matchAll(FIELD), fieldFrom).map((field) => [field.name, field])),
    }),
  );
  return new Map(blocks.map((block) => [block.name, block]));
}

function fieldFrom([, name = '', type = '', list, attributes = '']: RegExpExecArray): Field {
  const names = (label: string): string[] =>
    new RegExp(String.raw`\b${label}\s*:\s*\[([^\]]*)\]`).exec(attributes)?.[1]?.match(/[^\s,]+/g) ?? [];
  return {
    name,
    column: argument(attributes, '@map') ?? name,
    type,
    isList: list !== undefined,
    isId: /@id\b/.test(attributes),
    relationName: argument(attributes, '@relation'),
    fields: names('fields'),
    references: names('references'),
  };
}

/** The text that an attribute has first, or as its `name`. */
function argument(text: string, attribute: string): string | undefined {
  const found = new RegExp(
    String.raw`(?<!@)${attribute}\(\s*(?:(?:[^)"]|${STRING})*?\bname\s*:\s*)??(${STRING})`,
  ).exec(text)?.[1];
  return found === undefined ? undefined : (JSON.parse(found) as string);
}
