import { unescape } from 'node:querystring';
import { ODataError, quote } from '../../edm/index.js';
import { type BatchRequest, type BatchResponse, headerIn } from '../../formats/index.js';
import { rootUrlOf } from '../http/request-url.js';
import type { Outer } from './outer.js';
import { type PartUrl, partUrlOf, placeOf } from './part-url.js';

/** What `$1` stands for once request 1 has been answered. */
export interface Referent {
  readonly hasSucceeded: boolean;
  readonly url?: PartUrl;
  readonly etag?: string;
}

const REFERENCE = /^(?:\$|%24)([^/]+)(.*)$/s;
const SYSTEM_RESOURCE = /^(?:all|batch|crossjoin(?:\(.*)?|entity|id|metadata|root)$/;
const ID_OPTION = /(?<=(?:^|&)(?:\$|%24)?id=)[^&]+/i;
const CONDITIONS = ['if-match', 'if-none-match'];

/** The requests and groups of a batch so far, for those that depend on them or refer to them (Protocol 11.7.4). */
export class References {
  private readonly own = new Map<string, Referent>();

  /** What is noted here stays out of `earlier`. */
  constructor(
    private readonly outer: Outer,
    private readonly earlier?: References,
  ) {}

  note(id: string | undefined, referent: Referent): void {
    if (id !== undefined) this.own.set(id, referent);
  }

  noteAnswer({ id, method }: BatchRequest, url: PartUrl, response: BatchResponse): void {
    const named = headerIn(response, 'location') ?? headerIn(response, 'odata-entityid');
    const isOwnUrl = named === undefined && method !== 'POST';
    this.note(id, {
      hasSucceeded: response.status < 300,
      url: isOwnUrl ? url : named === undefined ? undefined : placeOf(this.outer, named),
      etag: headerIn(response, 'etag'),
    });
  }

  /** Throws if what the request needs has failed. `entityId` is for the references in its body, whatever its format. */
  resolve(request: BatchRequest): {
    request: BatchRequest;
    url: PartUrl;
    entityId: (text: string) => string;
  } {
    for (const name of request.dependsOn) this.succeeded(name);
    if (request.isConditional)
      throw new ODataError('FailedDependency', "A request's 'if' is not supported. Use 'dependsOn' alone.");
    const url = this.urlOf(request.url);
    const entityId = (text: string): string => this.entityId(text, url);
    const query = url.query.replace(ID_OPTION, (sent) => {
      const [given, id] = [unescape(sent), entityId(unescape(sent))];
      return id === given ? sent : encodeURIComponent(id);
    });
    const headers = new Map(
      [...request.headers].map(([name, value]) => [
        name,
        CONDITIONS.includes(name) ? this.etag(value) : value,
      ]),
    );
    return {
      request: { ...request, headers },
      url: { ...url, query },
      entityId,
    };
  }

  private urlOf(sent: string): PartUrl {
    const url = partUrlOf(this.outer, sent);
    const [, id, rest = ''] = REFERENCE.exec(url.resourcePath) ?? [];
    if (id === undefined || SYSTEM_RESOURCE.test(unescape(id))) return url;
    const { rootPath, resourcePath } = this.entityOf(unescape(id));
    return { rootPath, resourcePath: resourcePath + rest, query: url.query };
  }

  /** Under the root of the part that refers to it, which may be that of another API version. */
  private entityId(text: string, { rootPath }: PartUrl): string {
    const [, id, rest = ''] = REFERENCE.exec(text) ?? [];
    if (id === undefined || SYSTEM_RESOURCE.test(id) || !this.find(id)) return text;
    return `${rootUrlOf(this.outer.request, this.outer.view, rootPath)}/${this.entityOf(id).resourcePath}${rest}`;
  }

  private etag(condition: string): string {
    if (!condition.startsWith('$')) return condition;
    const { etag } = this.succeeded(condition.slice(1));
    if (etag !== undefined) return etag;
    throw new ODataError('InvalidBatch', `${quote(condition)} refers to a request whose answer has no ETag.`);
  }

  private entityOf(id: string): PartUrl {
    const { url } = this.succeeded(id);
    if (url) return url;
    const message = `${quote(`$${id}`)} refers to a request whose answer has no Location in this service.`;
    throw new ODataError('InvalidBatch', message);
  }

  private succeeded(id: string): Referent {
    const referent = this.find(id);
    if (!referent)
      throw new ODataError('InvalidBatch', `${quote(`$${id}`)} refers to no earlier request of the batch.`);
    if (referent.hasSucceeded) return referent;
    throw new ODataError(
      'FailedDependency',
      `This request depends on ${quote(id)}, which has not succeeded.`,
    );
  }

  private find(id: string): Referent | undefined {
    return this.own.get(id) ?? this.earlier?.find(id);
  }
}
