import { buildAdHocModel, type Class, type ClassConvention, Key, Property } from '../index.js';
import { builderOf, outlineOf } from '../model.fixture.js';
import { Address, Country, Import, Product, Review } from '../shop.fixture.js';

describe('an ad hoc model', () => {
  it('makes entities of classes with a key, and gives what they lead to sets and bindings', () => {
    const { model, typeOf, setOf } = buildAdHocModel(builderOf('2.0'), [Review, Address]);
    expect([typeOf(Review).kind, typeOf(Address).kind]).toEqual(['entity', 'complex']);
    expect([...model.entitySets.keys()].sort()).toEqual(['Country', 'Product', 'Review']);
    expect([...setOf(Review)!.bindings.values()]).toEqual([setOf(Product)]);
    expect(setOf(Address)).toBeUndefined();
    expect(outlineOf(model, 'Product')).toHaveProperty('title');
  });

  it("uses the builder's sets, and has no type for what the builder ignores", () => {
    const builder = builderOf('1.0').ignore(Review);
    builder.entitySet('Countries', Country);
    const { setOf, typeOf } = buildAdHocModel(builder, [Product, Review]);
    expect([...setOf(Product)!.bindings.values()].map(({ name }) => name)).toEqual(['Countries']);
    expect(() => typeOf(Review)).toThrow('Review is ignored or does not exist in this API version');
  });

  it('keeps classes of different handlers apart, whatever their names and base classes', () => {
    class Country {
      @Property() name!: string;
    }
    const { typeOf } = buildAdHocModel(builderOf('1.0'), [Product, Import, Country]);
    expect(typeOf(Product).derivedTypes).toEqual([]);
    expect([...typeOf(Country).properties.keys()]).toEqual(['name']);
  });

  it("keeps an ORM's relation only if it is declared or its class has a set in the builder", () => {
    class Book {
      @Key() id!: number;
      origin!: Country;
    }
    const origin = { type: { kind: 'class', class: Country }, isNavigation: true, isRelation: true } as const;
    const orm: ClassConvention = {
      describe: (target: Class) => (target === Book ? { fields: new Map([['origin', origin]]) } : undefined),
    };
    const builders = [0, 1, 2].map(() => builderOf(undefined, [orm]));
    builders[1]!.entitySet('Countries', Country);
    builders[2]!.entityType(Book).navigation('origin', () => Country);
    const kept = builders.map((builder) =>
      buildAdHocModel(builder, [Book, Country]).typeOf(Book).properties.has('origin'),
    );
    expect(kept).toEqual([false, true, true]);
  });
});
