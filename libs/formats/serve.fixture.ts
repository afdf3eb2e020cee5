import type { IncomingHttpHeaders } from 'node:http';
import { ODataError, type Model } from '../edm/index.js';
import * as query from '../query/index.js';
import type { Allowance } from '../query/memory/budget.js';
import { bindUrl, planBound, type FixtureSettings } from '../query/query.fixture.js';
import { SHOP, shopData } from '../query/shop.fixture.js';
import { splitQuery } from '../uri/index.js';
import { negotiate, representationOf, writeAnswer } from './index.js';

export const ROOT = 'http://host/service';

export interface Setup extends FixtureSettings {
  model?: Model;
  data?: Record<string, readonly object[]>;
  headers?: IncomingHttpHeaders;
  /** Without these, nothing is validated. */
  handler?: query.QuerySettings;
  usesSkipToken?: boolean;
  allowance?: Allowance;
}

const DATA = shopData();

/** The whole way from a URL, or a link, to the answer's body, without Nest. Undefined is "no content". */
export function textOf(target: string, setup: Setup = {}): string | undefined {
  const {
    model = SHOP,
    data = DATA,
    headers = {},
    handler,
    usesSkipToken = true,
    allowance,
    ...settings
  } = setup;
  const rowsOf = ({ name }: { name: string }) => (data as Record<string, readonly object[]>)[name]!;
  const url = target.replace(`${ROOT}/`, '');
  const request = bindUrl(model, url, settings);
  if (handler) {
    query.validateByModel(request.uses, { service: {}, doorOf: () => undefined });
    query.validateByHandler(request.uses, query.handlerGate(request.set.type, handler), []);
  }
  const plan = planBound(request, settings);
  const answer = query.answerOf(
    plan,
    query.runInMemory(plan.read, { result: rowsOf(request.set), of: rowsOf }, allowance),
  );
  if (answer.shape.extent === 'single' && answer.rows.rows.length === 0 && !request.mayBeNull)
    throw query.entityNotFound();
  const format = negotiate(
    representationOf(request.path).mediaTypes,
    headers,
    request.query.syntax.format?.value,
  );
  const [, path = '', options = ''] = /^([^?]*)\??(.*)$/s.exec(url)!;
  const links = { root: ROOT, path, parameters: splitQuery(options), usesSkipToken };
  const body = writeAnswer(answer, request.path, format, links)?.body;
  return body instanceof Uint8Array ? Buffer.from(body).toString() : (body as string | undefined);
}

export const jsonOf = (url: string, setup?: Setup): any => JSON.parse(textOf(url, setup)!);

/** The answer less the control information that `metadata=none` drops: a collection's items, or the object. */
export function dataOf(url: string, setup?: Setup): any {
  const json = jsonOf(url, { ...setup, headers: { accept: 'application/json;odata.metadata=none' } });
  return 'value' in json ? json.value : json;
}

/** The ids of a collection, joined: `'1,3'`. */
export const idsOf = (url: string, setup?: Setup): string =>
  dataOf(url, setup)
    .map(({ id }: { id: unknown }) => id)
    .join();

/** The JSON text of an expression's value. Sample 1 has a value of each type, and sample 2 only nulls. */
export function valueOf(expression: string, entity = 'Samples(1)', setup?: Setup): string {
  const [text = '', ...aliases] = expression.split('&');
  const url = [`${entity}?$select=v&$compute=${text} as v`, ...aliases].join('&').replaceAll('+', '%2B');
  return /"v":(.*)}$/s.exec(textOf(url, setup)!)![1]!;
}

export function errorOf(url: string, setup?: Setup): ODataError {
  let text;
  try {
    text = textOf(url, setup);
  } catch (error) {
    if (error instanceof ODataError) return error;
    throw error;
  }
  throw new Error(`${url} gave ${text}`);
}
