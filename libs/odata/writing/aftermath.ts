import type { EntityType } from '../../edm/index.js';
import { urlsOf, writeAnswer, type RequestBody } from '../../formats/index.js';
import { etagOfAnswer, fieldIn } from '../../query/index.js';
import type { QueryOptionsSyntax } from '../../uri/index.js';
import { NO_OPTIONS, type Lookup } from '../pipeline/lookup.js';
import type { Route } from '../service/view.js';
import type { Addressed } from './addressed-entity.js';
import { effectOf, type Effect } from './effect.js';
import { expandingWhatWasInserted } from './implied-expand.js';
import { mayHaveETag } from './turns.js';
import type { WriteOptions } from './write-options.js';
import type { WriteOutcome } from './write-reply.js';
import type { WriteTarget } from './write-target.js';
import { unlessRefused, type Shown, type WriteView } from './write-view.js';

/** A write whose handler has returned. */
export interface Done {
  readonly route: Route;
  readonly target: WriteTarget;
  readonly body: RequestBody | undefined;
  readonly before: Addressed;
  readonly value: unknown;
  readonly ownStatus: number | undefined;
}

/** The content, the ETag and the URL of what a write has left behind. */
export async function aftermathOf(
  done: Done,
  { options, wantsContent, format, applied, links }: WriteOptions,
  view: WriteView | undefined,
  lookup: Lookup,
): Promise<Omit<WriteOutcome, 'ownStatus' | 'preference' | 'protocol'>> {
  const { target, body, ownStatus } = done;
  const effect = effectOf(done);
  const { isCreated, id } = effect;
  const offersContent = effect.offersContent || (effect.entity !== undefined && ownStatus !== undefined);
  const showsContent = format !== undefined && ownStatus !== 204 && (wantsContent ?? offersContent);
  const type = (target.kind === 'create' ? target.shown : target.entity)?.at(-1)?.target.type as
    EntityType | undefined;
  const hasETag = mayHaveETag(type);

  let shown: Shown | undefined;
  if (view && showsContent) {
    const deep = isCreated && type && expandingWhatWasInserted(options, body, type);
    if (deep) shown = await view.admit(deep).then(() => show(view, effect, type, deep), unlessRefused);
    shown ??= await show(view, effect, type, options);
  }
  let etag: string | undefined;
  if (view && hasETag && target.kind === 'value' && target.entity)
    etag = (await lookup.find(target.entity).catch(unlessRefused))?.etag;
  else if (view && hasETag) {
    const now = shown ?? (await show(view, effect, type, NO_OPTIONS));
    etag = now && etagOfAnswer(now.answer);
  }

  return {
    isCreated,
    applied,
    etag,
    payload: shown && format && writeAnswer(shown.answer, shown.path, format, links),
    urls: id && urlsOf(id, links),
  };
}

/**
 * The handler's own object is shown, unless what is stored may differ from it: a database fills in, rounds and
 * relates what an object that was only saved lacks.
 */
async function show(
  view: WriteView,
  { entity, id, isShown }: Effect,
  type: EntityType | undefined,
  options: QueryOptionsSyntax,
): Promise<Shown | undefined> {
  if (!isShown) return undefined;
  if (!entity || !id || !type) return view.stored(id, options);
  const isPartial = [...type.properties.values()].some(
    (property) => property.kind === 'structural' && fieldIn(entity, property) === undefined,
  );
  const mayDiffer = isPartial || type.etag !== undefined || view.expands(options);
  const stored = mayDiffer ? await view.stored(id, options) : undefined;
  if (stored && !stored.object) return stored;
  const whole = isPartial && stored?.object ? completed(entity, stored.object) : entity;
  return (await view.given(whole, id, options)) ?? stored;
}

function completed(part: object, stored: object): object {
  const given = Object.entries(part).filter(([, value]) => value !== undefined);
  const descriptors = Object.getOwnPropertyDescriptors(Object.fromEntries(given));
  return Object.create(stored, descriptors) as object;
}
