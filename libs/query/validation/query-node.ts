import type { Class } from '../../edm/index.js';
import type { Use } from '../binder/context/use.js';

/** One thing that a query names, at any depth and after aliases are replaced. */
export type QueryNode = {
  /** The innermost option around it, such as `$filter`; absent in the path. */
  readonly option: string | undefined;
} & (
  | { readonly kind: 'option' | 'operator' | 'function' | 'lambda'; readonly name: string }
  /** `name` is the class field. */
  | { readonly kind: 'property'; readonly name: string; readonly owner: Class }
  | { readonly kind: 'constant'; readonly value: unknown; readonly type: string }
  | { readonly kind: 'top' | 'skip'; readonly value: number }
);

/**
 * Sees each node of a query before the handler runs, and refuses it by throwing: the caller gets a 400 with the
 * error's message. The handler's own settings apply to the node only if it calls `validateByDefault`.
 */
export type QueryValidator = (node: QueryNode, validateByDefault: () => void) => void;

/** Undefined for what only the limits look at. */
export function nodeOf(use: Use): QueryNode | undefined {
  const option = use.option && `$${use.option}`;
  switch (use.kind) {
    case 'option':
      return { kind: use.kind, option, name: `$${use.name}` };
    case 'operator':
    case 'function':
    case 'lambda':
      return { kind: use.kind, option, name: use.name };
    case 'property':
      return { kind: use.kind, option, name: use.property.field, owner: use.owner.class };
    case 'constant': {
      const { type, value } = use.literal;
      return {
        kind: use.kind,
        option,
        value: value === null ? null : type.toJs(value),
        type: type.qualifiedName,
      };
    }
    case 'top':
    case 'skip':
      return { kind: use.kind, option, value: use.value };
    default:
      return undefined;
  }
}
