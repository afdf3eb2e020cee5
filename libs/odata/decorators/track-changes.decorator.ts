import type { InjectionToken } from '@nestjs/common';
import type { ChangeTracker } from '../change-tracking/change-tracker.js';
import { record } from './metadata.js';

/** Lets clients follow the changes to a controller's entity set. `tracker` names a provider. */
export function TrackChanges(tracker: InjectionToken<ChangeTracker<never>>): ClassDecorator {
  return (target) => record(target, 'tracker', { token: tracker });
}
