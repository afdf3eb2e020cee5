import { Controller, Module, type DynamicModule, type Type } from '@nestjs/common';
import type { ApiVersionId } from '../../libs/api-version/index.js';
import {
  ApiException,
  markAsSourceController,
  routerProviders,
  VersionedRouter,
  type ApiVersioningOptions,
  type Candidate,
  type Endpoint,
  type PathMatch,
  type Reply,
  type RouteSource,
} from '../../libs/versioning/index.js';

/**
 * A small route source. Under each prefix it has `Set`, `Set/key` and `Set(key)`, which lead to a controller's
 * `list`, `add` and `one`, and `$about`, which describes them. Anything after a key is faulty.
 */
export function shelves(
  options: ApiVersioningOptions | undefined,
  controllers: Type[],
  { prefixes = ['shelf'], servedIn }: { prefixes?: string[]; servedIn?: string[] } = {},
): DynamicModule {
  const explore = (router: VersionedRouter) => {
    const served = servedIn?.map((text) => router.parse(text));
    const claim = (type: Type, method: string, httpMethod: string, path: string) =>
      router.claim(type, method, {
        httpMethod,
        paths: prefixes.map((prefix) => `${prefix}/${path}`),
        servedIn: served,
        describing: type === AboutController,
      });
    const about = claim(AboutController, 'about', 'GET', '$about');
    const routes = controllers.flatMap((type) =>
      HANDLERS.filter(({ method }) => method in type.prototype).map(({ method, httpMethod, keyed }) => {
        const set = router.routeNameOf(type);
        return { set, keyed, endpoint: claim(type, method, httpMethod, keyed ? `${set}\\(:key\\)` : set) };
      }),
    );
    return {
      onModuleInit() {
        for (const path of router.mountedPaths(about)) {
          router.add(new Shelf(path.replace('/$about', ''), about, routes));
        }
      },
    };
  };
  return {
    module: ShelfModule,
    controllers: [AboutController],
    providers: [
      { provide: 'options', useFactory: () => options },
      ...routerProviders('options'),
      { provide: 'explorer', inject: [VersionedRouter], useFactory: explore },
    ],
  };
}

export function ShelfController(): ClassDecorator {
  return (target) => {
    Controller()(target);
    markAsSourceController(target, undefined);
  };
}

/** A result by which a handler dictates the reply. */
export class Presented {
  constructor(readonly reply: () => Reply) {}
}

const HANDLERS = [
  { method: 'list', httpMethod: 'GET', keyed: false },
  { method: 'add', httpMethod: 'POST', keyed: false },
  { method: 'one', httpMethod: 'GET', keyed: true },
];

@Module({})
class ShelfModule {}

@ShelfController()
class AboutController {
  about() {
    return 'about';
  }
}

class Shelf implements RouteSource {
  private readonly start: RegExp;

  constructor(
    private readonly root: string,
    private readonly about: Endpoint,
    private readonly routes: { set: string; keyed: boolean; endpoint: Endpoint }[],
  ) {
    this.start = new RegExp(
      `^${root.replace(':apiVersion', '(?<version>[^/]+)').replace(':tenant', '[^/]+')}/`,
    );
  }

  match(path: string): PathMatch | undefined {
    const start = this.start.exec(path);
    if (!start) return undefined;
    const rest = decodeURIComponent(path.slice(start[0].length));
    const serves = (version?: ApiVersionId) => (candidate: Candidate) =>
      !version || candidate.endpoint.versions.includes(version);
    return {
      versionText: start.groups?.version,
      rank: this.root.includes(':tenant') ? 0 : 1,
      candidates: (version) => this.candidates(start[0], rest).filter(serves(version)),
      notFound: () => new ApiException({ status: 404, code: 'NoSuchShelf', message: `There is no ${rest}.` }),
      headers: () => ({ 'Shelf-Root': this.root }),
    };
  }

  private candidates(start: string, rest: string): Candidate[] {
    const common = { specificity: 0, present };
    if (rest === '$about') {
      const describes = this.routes.map(({ endpoint }) => endpoint);
      return [{ ...common, endpoint: this.about, params: {}, aliasPaths: [], describes }];
    }
    const [, name, bracketed, segment, more] = /^(\w+)(?:\((.*)\)|\/([^/]+))?(\/.+)?$/.exec(rest) ?? [];
    const key = bracketed ?? segment;
    const aliasPaths = [start + name + (key === undefined ? '' : `/${encodeURIComponent(key)}`)];
    return this.routes
      .filter(({ set, keyed }) => set === name && keyed === (key !== undefined))
      .map(({ endpoint }) => ({
        ...common,
        endpoint,
        params: { key },
        aliasPaths,
        faulty: more !== undefined,
      }));
  }
}

function present(body: unknown): Reply {
  if (body instanceof Presented) return body.reply();
  return { headers: { 'Content-Type': 'application/json;shelf=1' }, body: JSON.stringify({ value: body }) };
}
