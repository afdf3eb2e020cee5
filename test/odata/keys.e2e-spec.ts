import { Injectable, Param, UseGuards } from '@nestjs/common';
import {
  EnableQuery,
  EntityType,
  Key,
  Navigation,
  ODataController,
  ODataRoute,
  Property,
} from 'nestjs-versioned-odata';
import { arrayController, serviceWith } from '../query/service.fixture.js';
import { useApp } from '../support/test-app.js';
import { depotData, depotModel, make } from './depot.fixture.js';

const FULL = { accept: 'application/json;odata.metadata=full' };

describe('keys of any character', () => {
  class Word {
    @Key() text!: string;
    @Navigation(() => [Sense], { partner: 'word' }) senses: Sense[] = [];
  }
  class Sense {
    @Key() wordText!: string;
    @Key() language!: string;
    @Property() meaning!: string;
    @Navigation(() => Word, { foreignKey: 'wordText' }) word?: object;
  }
  const texts = [
    'A/B',
    'A%30',
    '%',
    "O'B",
    "'",
    "')",
    'a#b',
    'a?b',
    'a&b=c',
    'a+b',
    'a,b',
    '(a)',
    'a\\b',
    'a b',
    '.',
    '..',
    'a/../b',
    'Ünï 日本 😀',
    '"',
    '$count',
    '',
    '\0',
  ];
  const words = texts.map((text) =>
    make(Word, {
      text,
      senses: ['EN', 'DE'].map((language) =>
        make(Sense, { wordText: text, language, meaning: text + language }),
      ),
    }),
  );
  const app = useApp(
    serviceWith(
      [
        arrayController('Words', words),
        arrayController(
          'Senses',
          words.flatMap(({ senses }) => senses),
        ),
      ],
      {
        alwaysWriteIds: true,
        model: (builder) => {
          builder.entitySet('Words', Word);
          builder.entitySet('Senses', Sense);
        },
      },
    ),
  );
  /** As a browser would send it. */
  const follow = (url: string, headers?: Record<string, string>) => app().get(new URL(url).href, headers);

  it('come back from ids, $entity and navigation links', async () => {
    const { value } = await app().get('/odata/Words', FULL);
    expect(value.map(({ text }: any) => text).sort()).toEqual(texts.toSorted());
    for (const word of value) {
      expect((await follow(word['@odata.editLink'])).text).toBe(word.text);
      expect((await app().get(`/odata/$entity?$id=${encodeURIComponent(word['@odata.id'])}`)).text).toBe(
        word.text,
      );
      const [sense] = (await follow(word['senses@odata.navigationLink'])).value;
      expect((await follow(sense['@odata.id'])).meaning).toBe(`${word.text}DE`);
    }
  });

  it('come back from next links, nested ones too', async () => {
    const [prefer, seen] = [{ prefer: 'maxpagesize=1' }, [] as string[]];
    for (let url = `${app().origin}/odata/Words?$expand=senses`; url;) {
      const page = await follow(url, prefer);
      seen.push((await follow(page.value[0]['senses@odata.nextLink'], prefer)).value[0].meaning);
      url = page['@odata.nextLink'];
    }
    expect(seen.sort()).toEqual(texts.map((text) => `${text}EN`).sort());
  });

  it.each([
    ["Words('A%2FB')", 'A/B'],
    ["Words('A/B')", 'A/B'],
    ["Words('A%2530')", 'A%30'],
    ["Words('O''B')", "O'B"],
    ['Words%28%27a+b%27%29', 'a+b'],
    ["Words(@k)?@k='a%5Cb'", 'a\\b'],
    ['Words/A%2FB', 'A/B'],
    ["Words/O'B", "O'B"],
    ['Words/(a)', '(a)'],
    ["Words/'$count'", '$count'],
  ])('are read from %s', async (url, text) => {
    expect((await app().get(`/odata/${url}`)).text).toBe(text);
  });

  it.each([
    "Words('a+b')/senses('EN')",
    "Words('a+b')/senses(language='EN')",
    "Words('a+b')/senses(language='EN',wordText='a+b')",
    'Words/a+b/senses/EN',
    'Words/a+b/senses/a+b/EN',
  ])('may lack the parts that the path has given: %s', async (url) => {
    expect((await app().get(`/odata/${url}/meaning`)).value).toBe('a+bEN');
  });

  it('need every part elsewhere', async () => {
    expect((await app().send("/odata/Senses('EN')")).json.error.code).toBe('InvalidKey');
  });
});

describe('alternate keys', () => {
  const app = useApp(serviceWith([arrayController('Cars', depotData().cars)], { model: depotModel }));

  it.each([
    "Cars(make='a', model='c')",
    "Cars(plate='X-2')",
    "Cars(slot=2,owner='Ann')",
    "Cars(plate=@p)?@p='X-2'",
    'Cars/a/c',
  ])('find %s, and give its canonical id', async (url) => {
    expect((await app().get(`/odata/${url}`, FULL))['@odata.id']).toBe(
      `${app().origin}/odata/Cars(make='a',model='c')`,
    );
  });

  it('work further on in a path, and in an expression', async () => {
    expect(await app().get("/odata/Cars(plate='X-2')/slot")).toEqual({
      '@odata.context': `${app().origin}/odata/$metadata#Cars(make='a',model='c')/slot`,
      value: 2,
    });
    expect((await app().get("/odata/Cars?$filter=slot lt $root/Cars(plate='X-2')/slot")).value).toHaveLength(
      1,
    );
  });

  it('are named in the error for a wrong key', async () => {
    expect((await app().send("/odata/Cars(plate='none')")).status).toBe(404);
    expect((await app().send("/odata/Cars(owner='Ann')")).json.error.message).toContain(
      '(make=…,model=…) or (plate=…) or (owner=…,slot=…)',
    );
  });
});

describe('an alternate key beside a handler for the key', () => {
  @EntityType({ alternateKeys: ['code', 'nick'] })
  class User {
    @Key() id!: number;
    @Property({ type: 'Edm.Int32' }) code!: number;
    @Property() nick!: string;
  }
  const users = [
    { id: 1, code: 2, nick: 'one' },
    { id: 2, code: 1, nick: 'two' },
  ];
  @Injectable()
  class OnlyTheFirst {
    canActivate = (context: any) => context.switchToHttp().getRequest().params.key === 1;
  }
  @ODataController('Users')
  class UsersController {
    @EnableQuery() get() {
      return users;
    }
    @ODataRoute('({key})') @UseGuards(OnlyTheFirst) getOne(@Param('key') key: number) {
      return { ...users.find(({ id }) => id === key), nick: 'by key' };
    }
    @ODataRoute('(nick={nick})') getByNick(@Param('nick') nick: string) {
      return { ...users.find((user) => user.nick === nick), nick: 'by nick' };
    }
    @ODataRoute('({key})') delete() {}
  }
  const app = useApp(
    serviceWith([UsersController], { model: (builder) => builder.entitySet('Users', User) }),
  );

  it("reaches that handler and its guards with the entity's key", async () => {
    expect(await app().get('/odata/Users(code=2)')).toMatchObject({ id: 1, nick: 'by key' });
    expect((await app().send('/odata/Users(code=1)')).status).toBe(403);
    expect((await app().send('/odata/Users(code=3)')).status).toBe(404);
  });

  it('goes to a handler of its own first', async () => {
    expect(await app().get("/odata/Users(nick='two')")).toMatchObject({ id: 2, nick: 'by nick' });
  });

  it('is never given to a write as the key', async () => {
    expect((await app().send('/odata/Users(code=2)', { method: 'DELETE' })).status).toBe(405);
  });
});
