import { ODataError, quote } from '../../edm/index.js';
import type { Answered, BatchItem, BatchRequest, ItemOutcome } from '../../formats/index.js';
import { type ChangeSet, notAtomic } from '../transactions/enclosing-batch.js';
import { Transaction } from '../transactions/transaction.js';
import { ALONE, Courier, type Membership } from './courier.js';
import { findIrreversible } from './forecast.js';
import type { Outer } from './outer.js';
import { messageOf } from './part-message.js';
import { References } from './references.js';

/** How far a change set has come. */
interface Progress {
  /** The answers that stand. */
  readonly answers: Answered[];
  failure?: ItemOutcome['failure'];
}

/** One batch while it runs: its items in order, one request at a time. */
export class BatchRun {
  private readonly courier: Courier;
  private readonly references: References;

  constructor(private readonly outer: Outer) {
    this.courier = new Courier(outer);
    this.references = new References(outer);
  }

  async run(items: readonly BatchItem[], continuesOnError: boolean): Promise<ItemOutcome[]> {
    const outcomes: ItemOutcome[] = [];
    for (const item of items) {
      const outcome = await (item.isChangeSet ? this.runChangeSet(item) : this.runAlone(item));
      outcomes.push(outcome);
      if ((outcome.failure && !continuesOnError) || this.isAbandoned) break;
    }
    return outcomes;
  }

  private get isAbandoned(): boolean {
    return this.outer.request.socket.destroyed;
  }

  private async runAlone(item: BatchItem): Promise<ItemOutcome> {
    const answer = await this.answer(item.requests[0] as BatchRequest, ALONE);
    return { item, answers: [answer], failure: answer.response.status >= 400 ? answer : undefined };
  }

  private async runChangeSet(item: BatchItem): Promise<ItemOutcome> {
    const { outer, courier } = this;
    const mustBeAtomic = item.requests.length > 1 && outer.view.transaction !== 'none';
    const irreversible = await findIrreversible(outer, item.requests, this.references);
    const progress: Progress = { answers: [] };
    if (!irreversible) {
      await this.runAtomically(item, mustBeAtomic, progress);
    } else if (mustBeAtomic) {
      const response = await courier.refuse(notAtomic(irreversible.method, irreversible.url));
      progress.failure = { request: undefined, response };
    } else {
      await this.runInOrder(item, undefined, progress);
    }
    this.references.note(item.group, { hasSucceeded: !progress.failure });
    return { item, answers: await this.completed(item, progress), failure: progress.failure };
  }

  private async runAtomically(item: BatchItem, mustBeAtomic: boolean, progress: Progress): Promise<void> {
    const { request, location, view } = this.outer;
    const context = { request, params: location.params, apiVersion: view.version };
    const transaction = new Transaction(view.transaction, context);
    try {
      await transaction.run(
        async () => view.data?.open(context),
        async () => {
          await this.runInOrder(item, { transaction, mustBeAtomic }, progress);
          if (progress.failure) throw new Error('A request of the change set has failed.');
        },
      );
    } catch (error) {
      progress.answers.length = 0;
      progress.failure ??= { request: undefined, response: await this.courier.refuse(error) };
    }
  }

  private async runInOrder(
    item: BatchItem,
    changeSet: ChangeSet | undefined,
    progress: Progress,
  ): Promise<void> {
    for (const request of item.requests) {
      const answer = await this.answer(request, { changeSet, contentId: request.id });
      const { status } = answer.response;
      // A redirect, as to a login page, has not made the change either.
      if (status >= 300 && status !== 304) {
        progress.failure = answer;
        return;
      }
      progress.answers.push(answer);
    }
  }

  private async answer(given: BatchRequest, membership: Membership): Promise<Answered> {
    const { outer, courier, references } = this;
    try {
      if (this.isAbandoned)
        throw new ODataError('InvalidBatch', 'The connection closed before this part ran.');
      const { request, url, entityId } = references.resolve(given);
      const response = await courier.send(messageOf(outer, request, url), { ...membership, entityId });
      references.noteAnswer(request, url, response);
      return { request: given, response };
    } catch (error) {
      references.note(given.id, { hasSucceeded: false });
      return { request: given, response: await courier.refuse(error) };
    }
  }

  /** Answers the requests that were undone or never ran. */
  private async completed({ requests }: BatchItem, { answers, failure }: Progress): Promise<Answered[]> {
    if (!failure) return answers;
    const { request: culprit, response } = failure;
    const rest = requests.slice(answers.length);
    for (const { id } of rest) this.references.note(id, { hasSucceeded: false });
    const message = `This request has no effect, since ${culprit?.id === undefined ? 'another' : quote(culprit.id)} of its change set has failed.`;
    const others =
      culprit && rest.length > 1
        ? await this.courier.refuse(new ODataError('FailedDependency', message))
        : response;
    return [
      ...answers,
      ...rest.map((request) => ({ request, response: request === culprit ? response : others })),
    ];
  }
}
