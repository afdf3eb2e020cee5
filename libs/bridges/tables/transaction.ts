import type { Session } from '../service-data.js';
import type { Database, Link } from './database.js';

export type Begun = Omit<Session, 'data'> & { readonly manager: unknown; readonly link: Link };

const leaveToTheApp = (): Promise<void> => Promise.resolve();

const ROLLBACK = new Error('The request has failed, so its transaction is rolled back.');

/** Joins `own` if that is a transaction of this database. Otherwise it holds one of the ORM's open until told. */
export async function begin(database: Database, own: unknown): Promise<Begun> {
  await (await database.gate?.())?.acquire();
  const joined = own === undefined ? undefined : database.linkOf(own);
  if (joined) return { manager: own, link: joined, commit: leaveToTheApp, rollback: leaveToTheApp };

  let decide: (commits: boolean) => void = () => undefined;
  const decision = new Promise<boolean>((resolve) => (decide = resolve));
  let ending: Promise<unknown> = Promise.resolve();
  const manager = await new Promise((resolve, reject) => {
    ending = database.transaction(async (given) => {
      resolve(given);
      if (!(await decision)) throw ROLLBACK;
    });
    ending.then(() => {
      reject(new Error("A driver's 'transaction' must call its work, and wait for it."));
    }, reject);
  });
  const link = database.linkOf(manager);
  const rollback = async (): Promise<void> => {
    decide(false);
    await ending.catch(() => undefined);
  };
  if (!link) {
    await rollback();
    throw new TypeError("A driver's 'transaction' must give its work an object that stands for it.");
  }
  return {
    manager,
    link,
    rollback,
    async commit() {
      // After a failed statement that a handler has caught, PostgreSQL would take COMMIT for ROLLBACK and not say so.
      if (database.dialect === 'postgres') await link.query('SELECT 1', []);
      decide(true);
      await ending;
    },
  };
}
