import type { NameStep } from '../syntax/expression.js';
import type { OptionSyntax, PathItemSyntax, QueryOptionsSyntax } from '../syntax/query-options.js';

type Steps = readonly NameStep[];

/** What is asked of one expanded navigation property. */
interface Branch {
  /** Its name, after any cast. */
  readonly head: Steps;
  readonly expand: PathItemSyntax[];
  select: PathItemSyntax[] | undefined;
  isSelected: boolean;
}

const textOf = (steps: Steps): string => steps.map(({ name }) => name).join('/');

/** Undefined for an item that has more than names, as only OData 4 does. */
function namesOf({ steps, options }: PathItemSyntax): Steps | undefined {
  const isPlain = !options && steps.every((step) => step.kind === 'name' && !step.name.startsWith('$'));
  return isPlain ? (steps as Steps) : undefined;
}

function split(steps: Steps): [head: Steps, rest: Steps] {
  const end = steps.findIndex(({ name }) => !name.includes('.')) + 1 || steps.length;
  return [steps.slice(0, end), steps.slice(end)];
}

const itemOf = (steps: Steps): PathItemSyntax => ({ steps, position: steps[0]?.position ?? 0 });

/**
 * Reads `$expand=A/B&$select=A/x` of OData 2 and 3 as `$expand=A($expand=B;$select=x)`. There, what `$select` leaves
 * out is not expanded. The texts stay as they were, since next links lead to the same protocol.
 */
export function withNestedPaths(options: QueryOptionsSyntax): QueryOptionsSyntax {
  const { expand, select, ...others } = options;
  if (!expand) return options;
  const branches = new Map<string, Branch>();
  for (const steps of expand.value.flatMap((item) => [namesOf(item)].filter((one) => one !== undefined))) {
    const [head, rest] = split(steps);
    const branch = branches.get(textOf(head)) ?? { head, expand: [], select: [], isSelected: false };
    branches.set(textOf(head), branch);
    if (rest.length > 0) branch.expand.push(itemOf(rest));
  }

  const own = new Map<unknown, PathItemSyntax>();
  for (const item of select?.value ?? []) {
    const [head, rest] = split(namesOf(item) ?? []);
    const branch = branches.get(textOf(head));
    own.set(branch ?? item, branch ? itemOf(head) : item);
    if (!branch) continue;
    branch.isSelected = true;
    if (rest.length > 0) branch.select?.push(itemOf(rest));
    else branch.select = undefined;
  }

  const takesAll = !select || select.value.some((item) => textOf(namesOf(item) ?? []) === '*');
  const nested = [...branches.values()].map((branch): PathItemSyntax =>
    takesAll || branch.isSelected ? expansionOf(branch) : { ...itemOf(branch.head), isUnselected: true },
  );
  const value = [...nested, ...expand.value.filter((item) => !namesOf(item))];
  return {
    ...others,
    ...(select && { select: { ...select, value: [...own.values()] } }),
    expand: { ...expand, value },
  };
}

function expansionOf({ head, expand, select = [] }: Branch): PathItemSyntax {
  if (expand.length + select.length === 0) return itemOf(head);
  const option = (value: readonly PathItemSyntax[]): OptionSyntax<readonly PathItemSyntax[]> => ({
    value,
    position: value[0]?.position ?? 0,
    text: value.map(({ steps }) => textOf(steps as Steps)).join(),
  });
  const options = {
    aliases: new Map(),
    ...(expand.length > 0 && { expand: option(expand) }),
    ...(select.length > 0 && { select: option(select) }),
  };
  return { ...itemOf(head), options: withNestedPaths(options) };
}
