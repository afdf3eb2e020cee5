import { Entity, ManyToOne, PrimaryColumn, VirtualColumn } from 'typeorm';
import { describeOnEachDatabase, useDatabase } from './support/databases.js';
import { Service } from './support/service.js';

describeOnEachDatabase("a virtual column's SQL", (kind) => {
  let caller = 0;

  @Entity('post')
  class Post {
    @PrimaryColumn('int') id!: number;
    @VirtualColumn({ type: 'int', query: (alias) => `SELECT ${alias}.id + ${caller}` }) score!: number;
  }

  @Entity('reply')
  class Reply {
    @PrimaryColumn('int') id!: number;
    @ManyToOne(() => Post) post!: Post;
  }

  const database = useDatabase(kind, { entities: [Post, Reply] }, async (each) => {
    await each.insert('post', [{ id: 100 }]);
    await each.insert('reply', [{ id: 1, postId: 100 }]);
  });
  const service = new Service(database, { Posts: Post, Replies: Reply });

  it.each(['Posts?$select=id,score', 'Replies?$expand=post'])('is written anew for each %s', async (url) => {
    for (caller = 0; caller < 5; caller++)
      expect((await service.text(url, {})).text).toContain(`"score":${100 + caller}`);
  });
});
