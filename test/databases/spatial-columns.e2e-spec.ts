import { Column, Entity, PrimaryColumn } from 'typeorm';
import { shapeFor } from '../../libs/bridges/typeorm/model/shapes.js';
import { Property } from '../../libs/edm/index.js';
import { describeOnEachDatabase, useDatabase } from './support/databases.js';
import { Service } from './support/service.js';

const [a, b, c] = [
  [-122.33210000000001, 47.6062],
  [1e-7, 0],
  [3, -4.5],
];
const point = { type: 'Point', coordinates: a };
const SHAPES = [
  point,
  { type: 'LineString', coordinates: [a, b] },
  { type: 'Polygon', coordinates: [[a, b, c, a]] },
  { type: 'MultiPoint', coordinates: [a, b] },
  {
    type: 'MultiLineString',
    coordinates: [
      [a, b],
      [b, c],
    ],
  },
  { type: 'MultiPolygon', coordinates: [[[a, b, c, a]]] },
  { type: 'GeometryCollection', geometries: [point, point] },
  null,
];

// Of the three, only MariaDB has spatial columns built in.
describeOnEachDatabase('shapes', (kind) => {
  const spatial =
    kind === 'mariadb' ? ({ type: 'geometry', srid: 4326 } as const) : ({ type: 'json' } as const);
  const asLoaded = { from: (value: unknown) => value && typeof value, to: (value: unknown) => value };

  @Entity('site')
  class Site {
    @PrimaryColumn('int') id!: number;
    @Property({ type: 'Edm.Geography' }) @Column({ ...spatial, nullable: true }) shape!: object;
    @Property({ type: 'Edm.String' })
    @Column({ ...spatial, nullable: true, transformer: asLoaded })
    form!: object;
  }

  const database = useDatabase(kind, { entities: [Site] }, async ({ dataSource }) => {
    const column = dataSource.getMetadata(Site).findColumnWithPropertyName('shape')!;
    for (const [id, each] of SHAPES.entries()) {
      const shape = shapeFor(column, each) as object;
      await dataSource.manager.insert(Site, { id, shape, form: shape });
    }
  });
  const service = new Service(database, { Sites: Site });

  it('come back as they were written', async () => {
    const texts = await service.keys('Sites?$select=shape');
    expect(texts.map((text) => JSON.parse(String(text)))).toEqual(SHAPES);
    expect(await service.keys('Sites?$filter=shape eq null')).toEqual([SHAPES.length - 1]);
  });

  it('reach a transformer in the form that TypeORM gives it', async () => {
    const loaded = await database.dataSource.manager.findOneByOrFail(Site, { id: 0 });
    expect(await service.keys('Sites(0)/form')).toEqual([loaded.form]);
  });
});
