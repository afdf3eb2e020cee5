export { ApiVersionId } from './api-version-id.js';
export { defaultApiVersionParser, type ApiVersionParser } from './api-version-parser.js';
export {
  AddedIn,
  lifetimeOf,
  ownBoundsOf,
  RemovedIn,
  RenamedIn,
  type LifetimeDecorator,
} from './lifetime.decorators.js';
export { existsIn, nameIn, type Lifetime } from './lifetime.js';
export type { ApiVersionParts } from './version-parts.js';
