import { AddedIn } from '../../api-version/index.js';
import { Key, type Model, type ModelBuilder, Navigation, Property, resultSetOf } from '../index.js';
import { modelOf } from '../model.fixture.js';

class Author {
  @Key() id!: number;
}

class Book {
  @Key() id!: number;
  @Navigation(() => Author) author!: Author;
}

class Atlas extends Book {}

@AddedIn('2.0')
class Stats {
  @Property() mean!: number;
}

const library = (change: (builder: ModelBuilder) => unknown, version = '2.0') =>
  modelOf(
    (builder) => [builder.entitySet('Books', Book), builder.entitySet('Authors', Author), change(builder)],
    version,
  );
const namesIn = ({ operations }: Model) => operations.map(({ name }) => name);
const TEXT = { returns: 'Edm.String' } as const;

describe('an operation', () => {
  it('brings in the types that it uses', () => {
    const model = library((builder) =>
      builder.function('Measure', {
        boundTo: () => [Atlas],
        parameters: { unit: { enum: ['cm', 'inch'] } },
        returns: () => Stats,
      }),
    );
    expect([...model.types.keys()]).toEqual(
      expect.arrayContaining(['Default.Atlas', 'Default.Stats', 'Default.MeasureUnit']),
    );
    expect(model.operations[0]).toMatchObject({
      binding: { isCollection: true },
      isComposable: true,
      importName: undefined,
    });
  });

  it('is only in the versions that have its types', () => {
    const declare = (builder: ModelBuilder) =>
      builder
        .function('Summary', { returns: () => Stats })
        .action('Store', { parameters: { stats: () => [Stats] } })
        .action('Clear');
    expect(namesIn(library(declare, '1.0'))).toEqual(['Clear']);
    expect(namesIn(library(declare, '2.0'))).toEqual(['Summary', 'Store', 'Clear']);
  });

  it('is left out, with its type, where nothing holds what it is bound to', () => {
    const model = modelOf((builder) =>
      builder.action('Lend', { boundTo: Book }).entitySet('Authors', Author),
    );
    expect([namesIn(model), [...model.types.keys()]]).toEqual([[], ['Default.Author']]);
  });

  it('has parameters that are required and not nullable unless they say otherwise', () => {
    const parameters = {
      a: 'Edm.Int32',
      b: { type: 'Edm.Int32', nullable: true },
      c: { type: 'Edm.Int32', default: 0 },
    } as const;
    expect(
      library((builder) => builder.action('Run', { parameters })).operations[0]?.parameters,
    ).toMatchObject([
      { nullable: false, optional: false },
      { nullable: true, optional: false },
      { nullable: false, optional: true, defaultValue: 0 },
    ]);
  });

  it('may be declared twice alike', () => {
    const [one, two] = [{ ...TEXT }, { ...TEXT, description: 'Says hello' }];
    const { operations } = library((builder) => builder.function('Greet', one).function('Greet', two));
    expect(operations).toHaveLength(1);
    expect(operations[0]?.declarations[1]).toBe(two);
    expect(operations[0]?.annotations).toEqual({ 'Org.OData.Core.V1.Description': 'Says hello' });
  });

  it('returns entities of the set that it was called on, that it navigates to, or that it names', () => {
    const model = modelOf((builder) => {
      for (const age of ['New', 'Old']) {
        builder.entitySet(`${age}Authors`, Author);
        builder.entitySet(`${age}Books`, Book).bind('author', `${age}Authors`);
      }
      builder
        .function('Similar', { boundTo: Book, returns: () => [Book] })
        .function('Editors', { boundTo: Book, returns: () => [Author] })
        .function('Sequel', { boundTo: Book, returns: () => Book, entitySet: 'NewBooks' });
    });
    const from = model.entitySets.get('OldBooks');
    expect(model.operations.map((one) => resultSetOf(one, from)?.name)).toEqual([
      'OldBooks',
      'OldAuthors',
      'NewBooks',
    ]);
  });

  it.each<[string, (builder: ModelBuilder) => unknown]>([
    ['must return something', (b) => b.function('F', {} as never)],
    ["unknown option 'composable'", (b) => b.action('A', { composable: true } as never)],
    ["unknown type 'Edm.Integer'", (b) => b.action('A', { parameters: { a: 'Edm.Integer' as never } })],
    [
      "Nothing says what type the parameter 'a'",
      (b) => b.action('A', { parameters: { a: { optional: true } } }),
    ],
    ["'a b', the name of the parameter", (b) => b.action('A', { parameters: { 'a b': 'Edm.Int32' } })],
    [
      'follows an optional one',
      (b) => b.action('A', { parameters: { a: { type: 'Edm.Int32', default: 1 }, b: 'Edm.Int32' } }),
    ],
    ['is bound to Stats, which is no entity type', (b) => b.action('A', { boundTo: Stats })],
    ['has no import', (b) => b.action('A', { boundTo: Book, importName: 'B' })],
    ["'Book' is the name of both", (b) => b.action('Book')],
    ['both a function and an action', (b) => b.function('F', TEXT).action('F')],
    ["The service root already has 'Books'", (b) => b.action('Books')],
    ['an action has one form', (b) => b.action('A').action('A', { parameters: { a: 'Edm.Int32' } })],
    ['same parameter names', (b) => b.function('F', TEXT).function('F', { returns: 'Edm.Int32' })],
    [
      'same parameter types',
      (b) => ['a', 'b'].map((name) => b.function('F', { ...TEXT, parameters: { [name]: 'Edm.Int32' } })),
    ],
    [
      'return different types',
      (b) => b.function('F', TEXT).function('F', { parameters: { a: 'Edm.Int32' }, returns: 'Edm.Int32' }),
    ],
    [
      "could be in 'Authors' or 'Poets'",
      (b) =>
        b
          .ignore(Book)
          .function('F', { returns: () => Author })
          .entitySet('Poets', Author),
    ],
    [
      "names 'Books', which is no entity set of what it returns",
      (b) => b.function('F', { returns: () => Author, entitySet: 'Books' }),
    ],
  ])('stops start-up: %s', (message, change) => {
    expect(() => library(change)).toThrow(message);
  });
});
