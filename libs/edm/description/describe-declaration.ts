import type { Class } from '../model/model.js';
import { ANNOTATION_CHECKS } from './annotation-options.js';
import type { FieldDescription } from './class-description.js';
import type { FieldDeclaration } from './field-options.js';
import { BOOLEAN, checkOptions, FIELDS, oneOf, type OptionCheck, TEXT } from './option-checks.js';
import { classTyping, type Definitions, TYPE_CHECKS, typingOf } from './typing.js';

const MEDIA_TYPE = /^[\w!#$&^.+-]+\/[\w!#$&^.+-]+(?: *;[ -~]+)?$/;
const MEDIA_RANGE = /^(?:\*\/\*|[\w!#$&^.+-]+\/(?:\*|[\w!#$&^.+-]+))$/;

const mediaType: OptionCheck = {
  expected: "a media type, such as 'image/png'",
  accepts: (value) => typeof value === 'string' && MEDIA_TYPE.test(value),
};

const storedAs: OptionCheck = {
  expected: "a field of the stored class, or a path such as 'address.city'",
  accepts: (value) => typeof value === 'string' && value.split('.').every(Boolean),
};

const MEMBER = { name: TEXT, filterable: BOOLEAN, sortable: BOOLEAN, storedAs, ...ANNOTATION_CHECKS };
const { nullable, isArray, ...SINGLE_TYPE } = TYPE_CHECKS;
const KEY = { ...MEMBER, ...SINGLE_TYPE, computed: BOOLEAN, default: { expected: '', accepts: () => true } };

const MEDIA = {
  storedAs,
  contentType: TEXT,
  mediaType,
  accepts: {
    expected: "a list of media types, such as ['image/*']",
    accepts: (value: unknown) =>
      FIELDS.accepts(value) && (value as string[]).every((range) => MEDIA_RANGE.test(range)),
  },
};

const OPTIONS: Record<FieldDeclaration['kind'], Record<string, OptionCheck>> = {
  key: KEY,
  property: { ...KEY, nullable, isArray, countable: BOOLEAN, immutable: BOOLEAN, etag: BOOLEAN, mediaType },
  navigation: {
    ...MEMBER,
    nullable,
    countable: BOOLEAN,
    partner: TEXT,
    foreignKey: {
      expected: 'a field or a list of fields',
      accepts: (value) => FIELDS.accepts([value].flat()),
    },
    expandable: BOOLEAN,
    navigable: BOOLEAN,
    autoExpand: BOOLEAN,
    contained: BOOLEAN,
    onDelete: oneOf('Cascade', 'None', 'SetNull', 'SetDefault'),
  },
  stream: { ...MEDIA, name: TEXT, nullable, ...ANNOTATION_CHECKS },
  media: MEDIA,
  dynamic: { storedAs },
};

/** Checks what a decorator or builder call was given, and puts it in the terms that all sources share. */
export function describeDeclaration(
  owner: Class,
  declaration: FieldDeclaration,
  definitions: Definitions,
): FieldDescription {
  const place = `${owner.name}.${declaration.field}`;
  checkOptions(place, declaration.options, OPTIONS[declaration.kind]);
  switch (declaration.kind) {
    case 'key':
    case 'property':
      return { ...declaration.options, ...typingOf(place, declaration.options, definitions) };
    case 'navigation': {
      const { foreignKey } = declaration.options;
      return {
        ...declaration.options,
        ...classTyping(place, declaration.target),
        isNavigation: true,
        foreignKey: typeof foreignKey === 'string' ? [foreignKey] : foreignKey,
      };
    }
    default:
      return { ...declaration.options, role: declaration.kind };
  }
}
