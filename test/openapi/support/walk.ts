// Sends what a document describes. It knows the app only through that document and its answers.
import { Ajv } from 'ajv';
import type { Answer, TestApp } from '../../support/test-app.js';

const PROBES: Record<string, string | ((property: string) => string[])> = {
  $filter: (name) => [`${name} eq null`, `${name}/any()`],
  $search: 'a',
  $apply: 'aggregate($count as N)',
  $compute: '1 as One',
  $orderby: (name) => [name],
  $top: '1',
  $skip: '0',
  $count: 'true',
  $select: (name) => [name],
  $expand: (name) => [name],
};

/** These depend on the rows, and come after the route, the options and the body have been accepted. */
const OF_THE_DATA = ['DuplicateKey', 'StillReferenced', 'InvalidReference', 'ConstraintViolated'];
const SAMPLES: Record<string, unknown> = {
  'date-time': '2020-01-01T00:00:00Z',
  date: '2020-01-01',
  uuid: '00000000-0000-0000-0000-000000000001',
};

export class Walk {
  readonly faults: string[] = [];
  accepted = 0;
  refused = 0;
  private readonly ajv = new Ajv({ strict: false, validateFormats: false });

  constructor(
    private readonly app: TestApp,
    private readonly document: any,
    private readonly given: {
      headers?: object;
      parameters?: Record<string, string>;
      takesNoOptions?: RegExp;
    } = {},
  ) {
    // OpenAPI's `nullable` beside a reference means what this does.
    const json = JSON.parse(JSON.stringify(document), (_, value) =>
      value?.nullable ? { anyOf: [{ type: 'null' }, { ...value, nullable: undefined }] } : value,
    );
    this.ajv.addSchema(json, 'document');
  }

  async all(): Promise<this> {
    for (const method of ['get', 'patch', 'put', 'post', 'delete'])
      for (const [path, item] of Object.entries<any>(this.document.paths))
        if (item[method]) await this.operation(path, method);
    return this;
  }

  private async operation(path: string, method: string) {
    const operation = this.document.paths[path][method];
    const fault = (what: string) => this.faults.push(`${method} ${path}: ${what}`);
    let url = await this.filled(path, operation);
    const send = (option: string) => this.send(url, method, operation, option);

    // A plain handler that has nothing of ours ignores what it is sent.
    const isPlain = this.given.takesNoOptions?.test(path) && !operation.responses.default;
    if (isPlain && operation.parameters.some((one: any) => one.name in PROBES)) fault('options are listed');
    for (const [name, probe] of isPlain ? [] : Object.entries(PROBES)) {
      const documented = operation.parameters.find((one: any) => one.name === name);
      const names = this.propertiesAt(path, operation);
      const [, allowed] = /Allowed properties: (.*)\.$/.exec(documented?.description) ?? [];
      const values =
        typeof probe === 'string'
          ? [probe]
          : (name === '$expand' ? names.toReversed() : names).flatMap(probe);
      let isAccepted = false;
      for (const value of values) {
        const answer = await send(`${name}=${value}`);
        if ((isAccepted = this.isAccepted(answer)) || /query option|does not apply/.test(answer.text)) break;
      }
      this[isAccepted ? 'accepted' : 'refused']++;
      if (isAccepted !== Boolean(documented))
        fault(`${name} is ${isAccepted ? 'accepted, but not listed' : 'listed, but refused'}`);

      for (const property of allowed && typeof probe !== 'string' ? names : []) {
        const answers = await Promise.all(
          (probe as (name: string) => string[])(property).map((value) => send(`${name}=${value}`)),
        );
        if (answers.some((one) => this.isAccepted(one)) !== allowed!.split(', ').includes(property))
          fault(`${name} is wrong about ${property}`);
      }
      const { maximum } = documented?.schema ?? {};
      if (
        maximum !== undefined &&
        (!this.isAccepted(await send(`${name}=${maximum}`)) ||
          this.isAccepted(await send(`${name}=${maximum + 1}`)))
      )
        fault(`${name} has another maximum`);
    }

    url = await this.filled(path, operation);
    const answer = await send('');
    if (!this.isAccepted(answer)) return fault(`${answer.status} ${answer.text}`);
    const status =
      answer.status in operation.responses ? answer.status : answer.status >= 400 ? 'default' : undefined;
    if (status === undefined) return fault(`${answer.status} is not listed`);
    if (!operation.responses[status].content?.['application/json']?.schema) return undefined;
    const steps = [
      'paths',
      path,
      method,
      'responses',
      String(status),
      'content',
      'application/json',
      'schema',
    ];
    const pointer = steps.map((step) => encodeURIComponent(step.replaceAll('/', '~1'))).join('/');
    return this.ajv.validate({ $ref: `document#/${pointer}` }, answer.json) || fault(this.ajv.errorsText());
  }

  private isAccepted(answer: Answer) {
    return answer.status < 300 || OF_THE_DATA.includes(answer.json.error?.code);
  }

  private send(url: string, method: string, { parameters, requestBody }: any, option: string) {
    const needed = parameters.filter(
      (one: any) => one.in !== 'path' && (one.required || one.name === 'api-version'),
    );
    const valueOf = (one: any) =>
      one.content
        ? JSON.stringify(this.sample(one.content['application/json'].schema))
        : (one.schema.default ?? '*');
    const pairs = (place: string) =>
      needed.filter((one: any) => one.in === place).map((one: any) => [one.name, valueOf(one)]);
    const [[type, content] = []] = Object.entries<any>(requestBody?.content ?? {});
    return this.app.send(
      `${url}?${[...pairs('query').map((pair: string[]) => pair.join('=')), option].join('&')}`,
      {
        method: method.toUpperCase(),
        headers: {
          ...this.given.headers,
          ...Object.fromEntries(pairs('header')),
          ...(type && { 'content-type': type.replace('*', 'png') }),
        },
        body: content && this.sample(content.schema),
      },
    );
  }

  /** Takes each key from the first entity of the collection before it. */
  private async filled(path: string, operation: any): Promise<string> {
    let url = path.replace(
      /\{(\w+)\}/g,
      (whole, name) =>
        this.given.parameters?.[name] ??
        operation.parameters.find((one: any) => one.name === name).schema.default ??
        whole,
    );
    for (let key; (key = /\([^(]*\{(?:key|relatedKey)[^)]*\)/.exec(url));) {
      const version = { parameters: operation.parameters.filter((one: any) => one.name === 'api-version') };
      const { value } = (await this.send(`${url.slice(0, key.index)}/$ref`, 'get', version, '')).json;
      url = url.replace(key[0], /\([^(]*\)$/.exec(value[0]['@odata.id'])![0]);
    }
    return url.replace(/\{(\w+)\}/g, (_, name) =>
      String(this.sample(operation.parameters.find((one: any) => one.name === name).schema)),
    );
  }

  private resolved(schema: any): any {
    const inner = schema?.$ref
      ? this.document.components.schemas[schema.$ref.split('/').at(-1)]
      : (schema?.anyOf?.[0] ?? schema?.allOf?.[0]);
    return inner ? this.resolved(inner) : schema;
  }

  /** The least that a schema demands, and the numbers that it allows, which may be keys. */
  private sample(given: any): unknown {
    const schema = this.resolved(given);
    if (schema.type === 'array') return [this.sample(schema.items)];
    if (schema.type === 'object') {
      const wanted = Object.entries<any>(schema.properties ?? {}).filter(
        ([name, one]) => schema.required?.includes(name) || (/ID$/.test(name) && !one.nullable),
      );
      return Object.fromEntries(wanted.map(([name, one]) => [name, this.sample(one)]));
    }
    if (schema.type === 'string')
      return schema.default ?? schema.enum?.[0] ?? schema.example ?? SAMPLES[schema.format] ?? 'a';
    return schema.type === 'boolean' || 1;
  }

  private propertiesAt(path: string, operation: any): string[] {
    const { responses } = path.endsWith('/$count')
      ? this.document.paths[path.slice(0, -'/$count'.length)].get
      : operation;
    const whole = this.resolved((responses[200] ?? responses[201])?.content?.['application/json']?.schema);
    const item = this.resolved(
      (whole?.required?.includes('value') ? whole.properties.value : whole)?.items ?? whole,
    );
    const names = Object.keys(item?.properties ?? {}).filter((name) => !name.includes('@'));
    return names.length > 0 ? names : ['$it'];
  }
}
