import { isLasting, lasting, Reuse, sizeOf } from '../../edm/index.js';
import type { Context } from './context/context.js';
import type { Trace } from './context/findings.js';

/** One step of binding, whose result later requests take over together with all that it has noted. */
export class ReusedStep<Result extends object> {
  private readonly known = new Reuse<{ result: Result; trace: Trace }>();

  /** `lastingPart` is what the next stage knows the result by. */
  constructor(private readonly lastingPart: (result: Result) => object) {}

  /** `bind` may go by nothing but the context, the objects that it is made `from`, and the other `inputs`. */
  run(
    { findings, aliases, nested }: Context,
    from: readonly (object | undefined)[],
    inputs: readonly unknown[],
    bind: () => Result,
  ): Result {
    const { identity, hides } = findings.settings;
    const source = from.findLast((each) => each !== undefined);
    const isGeneral = !nested && !hides && aliases.size === 0 && from.every((one) => !one || isLasting(one));
    if (!identity || !source || !isGeneral) return bind();

    const all = [...identity, ...from, ...inputs];
    const known = this.known.find(source, all);
    if (known && findings.replay(known.trace)) return known.result;

    const [result, trace] = findings.record(bind);
    if (!trace) return result;
    // The result holds on to what it was made from.
    const size = from.reduce((sum, each) => sum + (each ? sizeOf(each) : 0), trace.size);
    this.known.keep(source, all, { result, trace }, size);
    lasting(this.lastingPart(result), size);
    return result;
  }
}
