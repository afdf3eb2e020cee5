import { Edm } from '../../edm/index.js';
import type { Dialect } from '../dialects/dialect.js';
import { renamed, type Term } from './term.js';

// Terms for what every database computes in the form of its own literals.

export function truthTerm(dialect: Dialect, sql: string, nullable = false): Term {
  return { ...renamed(dialect.literal(true, Edm.Boolean), sql), nullable };
}

export function countTerm(dialect: Dialect, sql: string): Term {
  return renamed(dialect.literal(0, Edm.Int64), sql);
}
