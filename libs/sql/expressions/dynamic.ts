import type { DynamicAccess } from '../../query/index.js';
import { scalarOf } from '../documents/document-terms.js';
import type { Scope } from '../scopes/scope.js';
import { truthTerm } from '../terms/results.js';
import { renamed, type Term } from '../terms/term.js';
import { NEVER } from '../text/logic.js';
import { scalar } from './scalars.js';

/** Rows may differ in the type of a dynamic property, so it is converted only where it has the one wanted. */
export function dynamicTerm({ dictionary, path, reads, type }: DynamicAccess, scope: Scope): Term {
  const { dialect } = scope;
  const { documents } = dialect;
  const whole = scalar(dictionary, scope);
  const member = path.reduce((document, name) => documents.member(document, name), whole.sql);
  if (reads === 'presence') return truthTerm(dialect, `NULLIF(${member} IS NOT NULL, ${NEVER})`, true);
  const fitting = `CASE WHEN ${documents.is(member, reads)} THEN ${member} END`;
  return scalarOf(renamed(whole, fitting), type, dialect);
}
