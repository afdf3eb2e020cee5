import { allOf } from './logic.js';
import { rowsParameter } from './marks.js';

export interface Stretch {
  readonly skip: number;
  readonly limit?: number;
}

export const rowCount = (count = Infinity): string => rowsParameter(Math.min(count, Number.MAX_SAFE_INTEGER));

/** Empty, or with a space before it. */
export function limitClause({ skip, limit }: Stretch): string {
  if (skip > 0) return ` LIMIT ${rowCount(limit)} OFFSET ${rowCount(skip)}`;
  return limit === undefined ? '' : ` LIMIT ${rowCount(limit)}`;
}

/** The same as a condition on a row number that starts at 1. */
export function withinPage(number: string, { skip, limit }: Stretch): string {
  return allOf([
    skip > 0 ? `${number} > ${rowCount(skip)}` : undefined,
    limit === undefined ? undefined : `${number} <= ${rowCount(skip + limit)}`,
  ]);
}
