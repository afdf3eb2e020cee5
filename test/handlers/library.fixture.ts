import { type ModuleMetadata, Param, type Type } from '@nestjs/common';
import {
  ComplexType,
  EnableQuery,
  EntityType,
  Key,
  type ModelBuilder,
  Navigation,
  ODataController,
  ODataModule,
  type ODataModuleOptions,
  type ODataServiceOptions,
  ODataRoute,
  Property,
} from 'nestjs-versioned-odata';
import type { Sent, TestApp } from '../support/test-app.js';

@ComplexType({ derivedTypes: () => [Box] })
export class Place {
  @Property() room!: string;
}

export class Box extends Place {
  @Property() label!: string;
}

export class Author {
  @Key() id!: number;
  @Property() name!: string;
}

export class Note {
  @Key() id!: number;
  @Property() text!: string;
}

@EntityType({ derivedTypes: () => [Comic], alternateKeys: [['isbn']] })
export class Book {
  @Key() id!: number;
  @Property() title!: string;
  @Property({ type: 'Edm.String', nullable: true }) isbn!: string | null;
  @Property({ type: ['Edm.String'] }) tags!: string[];
  @Property({ type: () => Place, nullable: true }) place!: Place | null;
  @Navigation(() => Author) editor!: Author | null;
  @Navigation(() => [Author]) authors!: Author[];
  @Navigation(() => [Note], { contained: true }) notes!: Note[];
}

export class Comic extends Book {
  @Property({ type: 'Edm.Int32', nullable: true }) panels!: number | null;
  @Navigation(() => Author) artist!: Author | null;
}

export class Copy {
  @Key() shelf!: string;
  @Key() slot!: number;
  @Property() state!: string;
}

export function libraryModel(builder: ModelBuilder): void {
  builder.entitySet('Books', Book);
  builder.entitySet('Authors', Author);
  builder.entitySet('Copies', Copy);
  builder.singleton('Favourite', Book);
}

/** What the handlers of a test read and change, and what they were called with. */
export const store = { books: [] as Book[], authors: [] as Author[], calls: [] as unknown[][] };

beforeEach(() => {
  const authors = [
    { id: 1, name: 'Ada' },
    { id: 2, name: 'Bo' },
    { id: 3, name: 'Hidden' },
  ];
  const rest = () => ({ isbn: null, tags: [], place: null, editor: null, authors: [], notes: [] });
  const books = [
    Object.assign(new Book(), rest(), { id: 1, title: 'One', isbn: 'i1', editor: authors[0] }),
    Object.assign(new Comic(), rest(), { id: 2, title: 'Two', panels: 4, artist: null }),
    Object.assign(new Book(), rest(), { id: 3, title: 'Hidden' }),
  ];
  Object.assign(books[0]!, { authors: authors.slice(0, 2), notes: [{ id: 7, text: 'Torn' }] });
  Object.assign(books[1]!, { place: Object.assign(new Box(), { room: 'Attic', label: 'B' }) });
  Object.assign(store, { books, authors, calls: [] });
});

export const visibleBooks = () => store.books.filter(({ title }) => title !== 'Hidden');

@ODataController()
export class AuthorsController {
  @EnableQuery()
  get() {
    return store.authors.filter(({ name }) => name !== 'Hidden');
  }
}

@ODataController('Books')
export class BookReader {
  @EnableQuery()
  get() {
    return visibleBooks();
  }
}

export function library(
  controllers: Type[],
  service: Partial<ODataServiceOptions> = {},
  options: ODataModuleOptions = {},
): ModuleMetadata {
  const services = [{ routePrefix: '', model: libraryModel, ...service }];
  return { imports: [ODataModule.forRoot({ services, ...options })], controllers };
}

/** Sends a request such as `PATCH Books(1)`. */
export function sender(app: () => TestApp) {
  return (line: string, body?: unknown, headers?: Sent['headers']) => {
    const [method, ...path] = line.split(' ');
    return app().send(`/${path.join(' ')}`, { method, body, headers });
  };
}

/** A controller whose methods note their name and parameters, and return what `results` has for them. Each takes the `@Param()`s named for it. */
export function recording(
  name: string,
  methods: Record<string, readonly (MethodDecorator | string)[]>,
  results: Record<string, () => unknown> = {},
): Type {
  class Recording {}
  const prototype = Recording.prototype as Record<string, unknown>;
  for (const [method, given] of Object.entries(methods)) {
    prototype[method] = Object.defineProperty(
      (...args: unknown[]) => {
        store.calls.push([method, ...args.filter((arg) => arg !== undefined)]);
        return results[method]?.();
      },
      'name',
      { value: method },
    );
    given.filter((one) => typeof one === 'string').forEach((one, i) => Param(one)(prototype, method, i));
    const descriptor = Object.getOwnPropertyDescriptor(prototype, method)!;
    const decorators = given.filter((one) => typeof one !== 'string');
    for (const decorate of decorators.length > 0 ? decorators : [ODataRoute()])
      decorate(prototype, method, descriptor);
  }
  ODataController(name)(Recording);
  return Recording;
}
