import { describeOnEachDatabase, useDatabase } from '../databases/support/databases.js';
import { fillLibrary, libraryObjects } from '../databases/support/library-rows.js';
import { defineLibrary } from '../databases/support/library.js';
import { outline, Service } from '../databases/support/service.js';

describeOnEachDatabase('what the binder lowers to plainer nodes', (kind) => {
  const library = defineLibrary(kind);
  const objects = libraryObjects(library, 1);
  const database = useDatabase(kind, { entities: library.entities }, (each) => fillLibrary(each, objects));
  const service = new Service(database, library.sets);

  async function expectAgreement(url: string) {
    const rows = outline((await service.run(url)).rows);
    expect(rows.length).toBeGreaterThan(0);
    expect(rows).toEqual(outline(service.runInMemory(url, objects)));
  }

  it.each([
    '$filter=@ids/any(n:n eq id)&@ids=[1,3]',
    '$filter=[id,id add 1] in [[1,2],[3,3]]',
    '$filter=hassubset([4,1,3],[3,1]) and length(books) gt 0',
    '$compute=isdefined(mentor/name) as k',
    '$compute=address eq address as k',
    '$compute=mentor ne null and address eq mentor/address as k',
    '$apply=concat(top(2),skip(1))/join(pupils as p)&$expand=p($select=id)',
    '$apply=concat(identity,aggregate($count as n))/outerjoin(books as b)&$expand=b',
    '$apply=concat(identity,aggregate($count as n))/aggregate(books/pages with sum as s,mentor/small with sum as t)',
    '$apply=outerjoin(books as b,topcount(1,pages))&$expand=b',
    '$apply=outerjoin(books as b,skip(1)/compute(1 as one))&$expand=b',
    '$apply=outerjoin(books as b,concat(top(1),skip(2)))&$expand=b',
    '$apply=outerjoin(books as b,groupby((shelf)))',
    '$apply=join(books as b,skip(1)/aggregate($count as n))',
    '$apply=groupby((active),skip(3)/aggregate($count as n))',
    '$apply=groupby((color),filter(small gt 0)/groupby((level))/aggregate($count as n))',
    '$expand=books($apply=outerjoin(tags as t,skip(1));$expand=t)',
    '$filter=hassubsequence([id,small],[1])',
    '$filter=not isof(small,Edm.GeographyPoint)',
  ])('gives the answer of memory to %s', (options) => expectAgreement(`Authors?${options}`));

  it.each(['hassubset(pupils,[mentor])', 'length(concat(pupils,pupils)) gt 0'])(
    'answers 501 to %s',
    (filter) => expect(service.run(`Authors?$filter=${filter}`)).rejects.toMatchObject({ status: 501 }),
  );

  it('matches a pattern on SQLite only', async () => {
    const url = "Authors?$filter=matchesPattern(name,'^a','i')";
    if (kind === 'sqlite') await expectAgreement(url);
    else await expect(service.run(url)).rejects.toMatchObject({ status: 501 });
  });
});
