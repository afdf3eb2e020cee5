import { Column, Entity, PrimaryColumn } from 'typeorm';
import { describeOnEachDatabase, useDatabase } from './support/databases.js';
import { Service } from './support/service.js';

@Entity()
class Entry {
  @PrimaryColumn('int') id!: number;
  @Column('int') wide!: number;
  @Column('int') scaled!: number;
  @Column('bigint') spelled!: string;
  @Column('decimal') inexact!: number;
  @Column('double precision') written!: number;
  @Column('text') built!: string;
}

describeOnEachDatabase('JSON from columns that are not what their class says', (kind) => {
  const database = useDatabase(kind, { entities: [Entry], synchronize: false }, async ({ dataSource }) => {
    const object = kind === 'postgres' ? 'jsonb_build_object' : 'json_object';
    await dataSource.query(
      'CREATE TABLE kept (id int, wide bigint, scaled decimal(9, 2), spelled text, inexact double precision, written text)',
    );
    await dataSource.query(`CREATE VIEW entry AS SELECT kept.*, ${object}('id', id) AS built FROM kept`);
    for (const id of [1, 2, 3])
      await dataSource.query(
        `INSERT INTO kept VALUES (${id}, 300000000${id}, ${id}, '${id}', ${id}.0000000000000004, '${id}.5')`,
      );
  });
  const service = new Service(database, { Entries: Entry });

  it.each(['wide', 'scaled', 'spelled', 'inexact', 'written', 'built'])(
    'has the values and the next link that rows give: %s',
    async (name) => {
      const url = `Entries?$select=id,${name}&$orderby=${name}`;
      for (const accept of ['application/json', 'application/json;IEEE754Compatible=true']) {
        const { text } = await service.text(url, { accept, pageSize: 2, fromRows: true });
        expect((await service.text(url, { accept, pageSize: 2 })).text).toBe(text);
      }
    },
  );
});
