import { type Address, addressOf } from './address.js';
import { Write } from './plan/write.js';
import { writeCollection } from './requests/collection.js';
import { writeEntity } from './requests/entity.js';
import { writePart } from './requests/part.js';
import { writeReferences } from './requests/references.js';
import type { Outcome, WriteRequest } from './requests/request.js';
import type { Sets } from './sets.js';
import type { Store } from './store.js';

/** Does all that one request asks for. It must run in a transaction, which undoes what came before a failure. */
export async function applyWrite(request: WriteRequest, sets: Sets, store: Store): Promise<Outcome> {
  const write = new Write(sets, store);
  const outcome = await writeAt(write, addressOf(request.path) as Address, request);
  await write.requireAllVisible();
  return outcome;
}

function writeAt(write: Write, address: Address, request: WriteRequest): Promise<Outcome> {
  switch (address.kind) {
    case 'collection':
      return writeCollection(write, address, request);
    case 'entity':
      return writeEntity(write, address, request);
    case 'references':
      return writeReferences(write, address, request);
    case 'part':
      return writePart(write, address, request);
  }
}
