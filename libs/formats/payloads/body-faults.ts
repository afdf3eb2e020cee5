import { type ErrorDetail, ODataError, type ODataErrorCode } from '../../edm/index.js';

/** The codes of `details` entries. `docs/validation.md` describes each. */
export type FaultCode =
  | 'UnknownProperty'
  | 'UnknownType'
  | 'TypeMismatch'
  | 'Required'
  | 'OutOfRange'
  | 'InvalidEntityId'
  | 'Contradiction'
  | 'RuleFailed';

/** So that an error is never as large as its input. */
const MOST_FAULTS = 100;

/** The way to a member of what is at `place`. The body itself is at `''`. */
export function placeOf(place: string, member: string | number): string {
  return place === '' ? String(member) : `${place}/${member}`;
}

/** Gathers what is wrong with a body, so that the client hears all of it at once. */
export class BodyFaults {
  private readonly byPlace = new Map<string, ErrorDetail>();
  private readonly passed = new Set<string>();

  /** Only the first fault of a place counts: a value that could not be read is not missing as well. */
  add(code: FaultCode, place: string, message: string): void {
    if (this.has(place)) return;
    this.byPlace.set(place, { code, message, ...(place && { target: place.slice(0, 1000) }) });
    if (this.byPlace.size >= MOST_FAULTS) this.throwIfAny();
  }

  /** Says no more of a value that was dropped for a fault inside it. */
  pass(place: string): void {
    this.passed.add(place);
  }

  has(place: string): boolean {
    return this.byPlace.has(place) || this.passed.has(place);
  }

  throwIfAny(code?: ODataErrorCode): void {
    if (this.byPlace.size > 0) throw this.toError(code);
  }

  toError(code: ODataErrorCode = 'InvalidBody'): ODataError {
    const details = [...this.byPlace.values()];
    const more = details.length > 1 ? ` See 'details' for ${details.length - 1} more.` : '';
    return new ODataError(code, `${details[0]?.message ?? ''}${more}`, undefined, details);
  }
}
