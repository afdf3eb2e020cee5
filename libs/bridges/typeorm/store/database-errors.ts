import { type EntityType, ODataError } from '../../../edm/index.js';
import type { WriteOperation } from '../../../writes/index.js';

type Fault = 'duplicate' | 'reference' | 'missing' | 'check' | 'unfit' | 'race';

/** The codes of PostgreSQL, MariaDB and SQLite, in this order. */
const FAULTS: readonly (readonly [Fault, RegExp])[] = [
  ['duplicate', /^(23505|23P01|1062|1586|SQLITE_CONSTRAINT_(UNIQUE|PRIMARYKEY|ROWID))$/],
  ['reference', /^(23503|23001|1216|1217|1451|1452|SQLITE_CONSTRAINT_FOREIGNKEY)$/],
  ['missing', /^(23502|1048|1364|SQLITE_CONSTRAINT_NOTNULL)$/],
  ['check', /^(23514|4025|SQLITE_CONSTRAINT_CHECK)$/],
  ['unfit', /^(22[0-9A-Z]{3}|1264|1265|1292|1366|1406)$/],
  ['race', /^(40001|40P01|1020|1205|1213|SQLITE_BUSY\w*)$/],
];

/** The database's own message names tables, columns and other rows' values, so none of it is passed on. */
const ERRORS: Readonly<Record<Fault, (name: string, operation: WriteOperation) => ODataError>> = {
  duplicate: (name) =>
    new ODataError('DuplicateKey', `Another ${name} has the same key or unique value. Choose another.`),
  reference: (name, operation) =>
    operation === 'delete'
      ? new ODataError(
          'StillReferenced',
          `Other entities still refer to this ${name}. Delete or change them first.`,
        )
      : new ODataError(
          'InvalidReference',
          `This change to a ${name} would leave a reference to an entity that does not exist.`,
        ),
  missing: (name) =>
    new ODataError('ConstraintViolated', `This ${name} lacks a value or a related entity that is required.`),
  check: (name) =>
    new ODataError('ConstraintViolated', `The values of this ${name} break a rule of the database.`),
  unfit: (name) =>
    new ODataError(
      'ConstraintViolated',
      `A value of this ${name} is too long, out of range or cannot be stored.`,
    ),
  race: (name) =>
    new ODataError(
      'WriteConflict',
      `Another request was changing this ${name}. Nothing was changed: try again.`,
    ),
};

/** Turns the database's refusal of a client's values into an error for that client. */
export async function explained<T>(
  type: EntityType,
  operation: WriteOperation,
  work: () => Promise<T>,
): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const fault = faultOf(error);
    throw fault ? Object.assign(ERRORS[fault](type.name, operation), { cause: error }) : error;
  }
}

/** A deferred constraint or a serializable transaction fails only at the commit, when no one entity is to blame. */
export function explainedAtCommit(error: unknown): unknown {
  const fault = faultOf(error);
  if (!fault) return error;
  const explanation =
    fault === 'reference'
      ? new ODataError(
          'StillReferenced',
          'The changes would leave a reference to an entity that does not exist.',
        )
      : ERRORS[fault]('entity', 'update');
  return Object.assign(explanation, { cause: error });
}

function faultOf(error: unknown): Fault | undefined {
  const { driverError } = (error ?? {}) as {
    driverError?: { code?: string; errno?: number; message?: string };
  };
  // SQLite enforces RESTRICT by a trigger.
  if (driverError?.message === 'FOREIGN KEY constraint failed') return 'reference';
  const code = String(driverError?.errno ?? driverError?.code);
  return FAULTS.find(([, codes]) => codes.test(code))?.[0];
}
