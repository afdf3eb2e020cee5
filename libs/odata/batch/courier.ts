import { ODataError } from '../../edm/index.js';
import type { BatchResponse } from '../../formats/index.js';
import { RowBudget } from '../../query/index.js';
import { type Confinement, confine } from '../../versioning/index.js';
import { asHttpError } from '../http/http-errors.js';
import { Pace } from '../pipeline/pace.js';
import { enclose, type EnclosingBatch } from '../transactions/enclosing-batch.js';
import { sendInProcess } from './loopback.js';
import type { Outer } from './outer.js';
import { type Message, messageOf } from './part-message.js';

/** These are about a connection or a browser, and a part has neither. */
const NOT_OF_A_PART =
  /^(?:connection|keep-alive|transfer-encoding|set-cookie|x-powered-by|access-control-.+)$/i;

/** The answers are all kept until the last part has run. */
const MAX_ANSWER_BYTES = 128_000_000;

const NO_ANSWER: BatchResponse = { status: 500, headers: [], body: Buffer.alloc(0) };
const WITHOUT_CONTENT = {
  id: undefined,
  headers: new Map(),
  body: Buffer.alloc(0),
  dependsOn: [],
  isConditional: false,
};

/** A part's place in a change set, and among the parts that it can refer to. */
export type Membership = Pick<EnclosingBatch, 'changeSet' | 'contentId' | 'entityId'>;
export const ALONE: Membership = { changeSet: undefined, contentId: undefined };

/** Takes the parts of one batch through the app. */
export class Courier {
  private database: object | undefined;
  private answerBytes = 0;
  private readonly pace = new Pace();
  private readonly rowBudget: RowBudget;

  constructor(private readonly outer: Outer) {
    this.rowBudget = new RowBudget(outer.view.limits.maxResponseRows);
  }

  async send(message: Message, membership: Membership): Promise<BatchResponse> {
    if (this.answerBytes > MAX_ANSWER_BYTES) {
      const cause = `The answers of this batch have passed ${MAX_ANSWER_BYTES} bytes, so this part has not run.`;
      return this.refuse(new ODataError('LimitExceeded', `${cause} Send it in another batch.`));
    }
    const response = await this.deliver(message, membership, undefined);
    this.answerBytes += response?.body.length ?? 0;
    return response ?? this.refuse(new Error(`The answer to ${message.method} ${message.url} broke off.`));
  }

  /** The answer for a part that does not run. It is a request too, so that the app's exception filters get the error. */
  async refuse(error: unknown): Promise<BatchResponse> {
    const { location, view } = this.outer;
    const request = { ...WITHOUT_CONTENT, method: 'POST', url: location.resourcePath };
    const message = messageOf(this.outer, request, { ...location, query: '' });
    const response = await this.deliver(message, ALONE, {
      error: asHttpError(error),
      version: view.version,
    });
    return response ?? NO_ANSWER;
  }

  private async deliver(
    message: Message,
    membership: Membership,
    refusal: Confinement['refusal'],
  ): Promise<BatchResponse | undefined> {
    const { server, request, service } = this.outer;
    await this.pace.giveWay();
    const response = await sendInProcess(server, request.socket, message, (part) => {
      confine(part, { source: service, refusal });
      enclose(part, {
        ...membership,
        rowBudget: this.rowBudget,
        response: this.outer.response,
        stayWith: (database) => this.stayWith(database),
      });
    });
    // In the body a cookie would not be stored, and scripts could read it.
    for (const [name, value] of response?.headers ?? [])
      if (name.toLowerCase() === 'set-cookie' && !this.outer.response.headersSent)
        this.outer.response.appendHeader(name, value);
    return (
      response && { ...response, headers: response.headers.filter(([name]) => !NOT_OF_A_PART.test(name)) }
    );
  }

  private stayWith(database: object): void {
    if ((this.database ??= database) === database) return;
    const message = 'This part is for another database than those before it. Send it in a batch of its own.';
    throw new ODataError('InvalidBatch', message);
  }
}
