import { overlay } from '../description/class-description.js';
import { checkOptions, FIELDS, oneOf, type OptionCheck, wholeNumber } from '../description/option-checks.js';
import type { Permission, Permissions, PropertyUse, QuerySettings } from '../model/query-settings.js';
import type { ExpandOptions, PageOptions, SettingDeclaration } from './setting-options.js';

type Kind = SettingDeclaration['kind'];
type Options = ExpandOptions & PageOptions;

/** The declarations of each source, such as a base class or the builder. A later source overrides. */
export type SettingLayers = readonly (readonly SettingDeclaration[])[];

const DEFAULT_MAX_DEPTH = 2;

const SWITCH = { mode: oneOf('allowed', 'disabled') };
const SELECT = { properties: FIELDS, mode: oneOf('allowed', 'disabled', 'automatic') };

const OPTIONS: Record<Kind, Record<string, OptionCheck>> = {
  filter: { properties: FIELDS, ...SWITCH },
  orderby: { properties: FIELDS, ...SWITCH },
  select: SELECT,
  expand: { ...SELECT, maxDepth: wholeNumber(1) },
  page: { maxTop: wholeNumber(0), pageSize: wholeNumber(1) },
  count: SWITCH,
};

/** `checkField` throws for a field that the setting cannot name. */
export function compileSettings(
  place: string,
  layers: SettingLayers,
  checkField: (field: string, kind: Kind, setting: string) => void,
): QuerySettings | undefined {
  if (layers.every((layer) => layer.length === 0)) return undefined;

  function read({ kind, given }: SettingDeclaration): Options {
    const setting = `The ${kind} setting of ${place}`;
    const [first = {}] = given;
    const options = (
      typeof first === 'string' || given.length > 1 ? { properties: given } : first
    ) as Options;
    checkOptions(`the ${kind} setting of ${place}`, options, OPTIONS[kind]);
    for (const field of options.properties ?? []) checkField(field, kind, setting);
    return options;
  }
  const layersOf = (kind: Kind): Options[][] =>
    layers.map((layer) => layer.filter((setting) => setting.kind === kind).map(read));
  const permissions = (use: PropertyUse): Permissions =>
    layersOf(use).reduce(override, { byField: new Map(), others: undefined });

  const count = layersOf('count').flat().at(-1);
  return {
    filter: permissions('filter'),
    orderby: permissions('orderby'),
    select: permissions('select'),
    expand: permissions('expand'),
    ...overlay<PageOptions>(layersOf('page').flat()),
    countable: count && count.mode !== 'disabled',
  };
}

/** A source that speaks of all fields starts afresh, but what was disabled by name is only enabled by name. */
function override(earlier: Permissions, rules: readonly Options[]): Permissions {
  const general = rules.findLast((rule) => !rule.properties);
  const isAllowList = rules.some(({ properties, mode = 'allowed' }) => properties && mode === 'allowed');
  const others = general ? permissionOf(general) : isAllowList ? ({ mode: 'disabled' } as const) : undefined;
  const kept = [...earlier.byField].filter(([, { mode }]) => !others || mode === 'disabled');
  const named = rules.flatMap((rule) =>
    (rule.properties ?? []).map((field) => [field, permissionOf(rule)] as const),
  );
  return { byField: new Map([...kept, ...named]), others: others ?? earlier.others };
}

function permissionOf({ mode = 'allowed', maxDepth = DEFAULT_MAX_DEPTH }: Options): Permission {
  return { mode, maxDepth };
}
