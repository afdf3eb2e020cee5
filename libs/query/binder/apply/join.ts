import type { StructuredType } from '../../../edm/index.js';
import type { TransformationSyntax } from '../../../uri/index.js';
import { isPresent, narrowed } from '../../tree/nodes.js';
import { type Context, fault, notBuilt, note } from '../context/context.js';
import { bindPath } from '../paths/member-paths.js';
import { among, requireNewName, rowsOf } from '../row-set.js';
import { type DynamicMember, formOf, withMember } from '../context/scope.js';
import { type ApplyState, flatten, settled } from './apply-state.js';
import { transform } from './transformations.js';

export function joined(
  state: ApplyState,
  syntax: TransformationSyntax & { kind: 'join' | 'outerjoin' },
  outer: Context,
): ApplyState {
  const context = { ...among(state, outer), purpose: 'select' as const };
  const [parent] = state.scope;
  if (!parent || state.scope.length > 1) throw notBuilt(context, syntax, `'${syntax.kind}' after concat`);
  requireNewName(syntax.alias, state.scope, context, syntax);
  const each = syntax.each ?? [];
  const firstOther = each.findIndex(({ kind }) => !['filter', 'search', 'identity'].includes(kind));
  const [filters, rest] = firstOther < 0 ? [each, []] : [each.slice(0, firstOther), each.slice(firstOther)];
  const aggregates = rest[0]?.kind === 'aggregate';
  const isOuter = syntax.kind === 'outerjoin' || aggregates;
  const cursor = bindPath(syntax.path, { ...context, outerJoin: isOuter });
  if (cursor.kind !== 'collection')
    throw fault(context, syntax.path, 'TypeMismatch', `'${syntax.kind}' needs a collection`);
  const depth =
    1 + context.findings.uses.filter((use) => use.kind === 'lambda' && use.name === 'join').length;
  note(context, syntax, { kind: 'lambda', name: 'join', depth });

  // Filters at the start belong to the join itself: `outerjoin` keeps a row whose items all fail them.
  const inner = { ...outer, nested: true, it: context.it };
  const { pending } = transform({ ...rowsOf(cursor.item), partition: [] }, filters, inner);
  const range = pending ? narrowed(cursor.range, pending) : cursor.range;
  if (
    syntax.kind === 'outerjoin' &&
    !aggregates &&
    rest.some(({ kind }) => kind !== 'compute' && kind !== 'orderby')
  ) {
    throw notBuilt(
      context,
      syntax,
      "'outerjoin' with a sequence that removes items other than by a first filter",
    );
  }

  const items = rowsOf(cursor.item);
  const own = rest.length > 0 ? flatten(parent, [], context, syntax) : [];
  const result = settled(
    transform(
      {
        ...items,
        steps: [...state.steps, { kind: 'join', range, outer: isOuter }],
        partition: [...state.partition, ...own],
        pending: aggregates ? isPresent(range.variable) : undefined,
      },
      rest,
      inner,
    ),
  );
  const [item] = result.scope;
  if (!item || result.scope.length > 1) throw notBuilt(context, syntax, `concat inside '${syntax.kind}'`);

  const keptParent = item.instance
    ? parent
    : result.partition
        .slice(state.partition.length)
        .reduce((form, g) => withMember(form, g.path, g.value), formOf(undefined));
  const type = item.instance?.expression.type as StructuredType | undefined;
  const member: DynamicMember = { kind: 'nested', form: item, needsExpand: type?.kind === 'entity' };
  return {
    scope: [withMember(keptParent, [syntax.alias], member)],
    steps: result.steps,
    order: item.instance ? state.order : [],
    tieBreak: item.instance ? [...state.tieBreak, ...result.order, ...result.tieBreak] : result.tieBreak,
    unique: item.instance ? state.unique && result.unique : true,
    partition: result.partition.slice(0, state.partition.length),
  };
}
