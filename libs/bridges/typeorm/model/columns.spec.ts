import * as orm from 'typeorm';
import { type Class, Property } from '../../../edm/index.js';
import { modelOf, outlineOf, propertyIn } from '../../../edm/model.fixture.js';
import { describeColumn } from './columns.js';
import { EntityMetadata } from './entity-metadata.js';
import { typeormConvention } from './typeorm-convention.js';

function described(options: orm.ColumnOptions) {
  class Note {
    @orm.Column(options) body!: unknown;
  }
  return describeColumn(new EntityMetadata([]).columns(Note)[0]!);
}

const modelFor = (...classes: Class[]) =>
  modelOf((builder) => classes.map((each) => builder.entitySet(`${each.name}s`, each)), undefined, [
    typeormConvention(),
  ]);

describe('a column', () => {
  it.each<[orm.ColumnOptions, string | undefined, boolean | undefined]>([
    [{ type: 'simple-array' }, 'Edm.String', true],
    [{ type: 'int', array: true }, 'Edm.Int32', true],
    [{ type: 'geography', spatialFeatureType: 'Point' }, 'Edm.GeographyPoint', false],
    [{ type: 'geometry' }, 'Edm.Geometry', false],
    [{ type: 'linestring', srid: 4326 }, 'Edm.GeographyLineString', false],
    [{ type: 'geometry', srid: 3857 }, undefined, undefined],
    [{ type: 'point' }, undefined, undefined],
  ])('of %j has the type %s', (options, name, isCollection) => {
    const { type, isCollection: many } = described(options);
    expect([type?.kind === 'primitive' ? type.qualifiedName : type, many]).toEqual([name, isCollection]);
  });

  it.each<[orm.ColumnOptions, unknown, boolean | undefined]>([
    [{ type: 'int', default: 0 }, 0, undefined],
    [{ type: 'varchar', default: '' }, '', undefined],
    [{ type: 'varchar', default: null }, undefined, undefined],
    [{ type: 'datetime', default: () => 'CURRENT_TIMESTAMP' }, undefined, true],
    [{ type: 'datetime', default: '2024-01-01 00:00:00' }, undefined, true],
    [{ type: 'int', default: 100, transformer: { from: Number, to: Number } }, undefined, true],
    [{ type: 'simple-array', default: 'a' }, undefined, true],
    [{ type: 'int', insert: false }, undefined, true],
  ])('of %j has the default %j', (options, value, computedDefault) => {
    const description = described(options);
    expect([description.default, description.computedDefault]).toEqual([value, computedDefault]);
  });

  it('is immutable if it is never updated', () => {
    expect(described({ type: 'int', update: false }).immutable).toBe(true);
    expect(described({ type: 'int' }).immutable).toBeUndefined();
  });

  it('of JSON has the type of its class', () => {
    class Size {
      @Property() width!: number;
    }
    @orm.Entity()
    class Box {
      @orm.PrimaryColumn() id!: number;
      @orm.Column('json') size!: Size;
      @orm.Column('simple-json', { nullable: true }) label!: string;
    }
    expect(outlineOf(modelFor(Box), 'Box')).toEqual({ id: 'Int32!', size: 'Size!', label: 'String' });
  });

  it('of JSON is not left out in silence if its class looks like an entity', () => {
    class Author {
      @Property() id!: number;
    }
    @orm.Entity()
    class Post {
      @orm.PrimaryColumn() id!: number;
      @orm.Column('json') author!: Author;
    }
    expect(() => modelFor(Post)).toThrow('builder.complexType(Author)');
  });
});

describe("a foreign key's onDelete", () => {
  it('is told on the side that is deleted, unless that is only marked as deleted', () => {
    @orm.Entity()
    class Cart {
      @orm.PrimaryColumn() id!: number;
      @orm.OneToMany(() => Line, (line) => line.cart) lines!: object[];
    }
    @orm.Entity()
    class Article {
      @orm.PrimaryColumn() id!: number;
      @orm.DeleteDateColumn() deleted!: Date;
      @orm.OneToMany(() => Line, (line) => line.article) lines!: object[];
    }
    @orm.Entity()
    class Line {
      @orm.PrimaryColumn() id!: number;
      @orm.ManyToOne(() => Cart, (cart) => cart.lines, { onDelete: 'CASCADE' }) cart!: object;
      @orm.ManyToOne(() => Article, (article) => article.lines, { onDelete: 'CASCADE' }) article!: object;
    }
    const model = modelFor(Cart, Article, Line);
    const effects = ['Cart.lines', 'Line.cart', 'Article.lines'].map((path): unknown =>
      Reflect.get(propertyIn(model, path), 'onDelete'),
    );
    expect(effects).toEqual(['Cascade', undefined, undefined]);
  });
});
