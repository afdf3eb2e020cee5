// What the service of the schemas must answer, without its context URL, and what the command must report.

const list = (...value) => ({ value });
const ids = (name, ...values) => values.map((value) => ({ [name]: value }));
const GUID = '0f8fad5b-d9cb-469f-a165-70867728950e';

export const ANSWERS = {
  common: {
    'Films(2)?$expand=language,originalLanguage': {
      ...{
        filmId: 2,
        title: 'Roma',
        languageId: 1,
        originalLanguageId: 2,
        rentalRate: 4.99,
        length: 120,
        hours: 2,
      },
      language: { languageId: 1, name: 'English' },
      originalLanguage: { languageId: 2, name: 'Italian' },
    },
    'Languages(1)/films/$count': 2,
    'Languages(2)/filmsByOriginalLanguage?$select=filmId': list({ filmId: 2 }),
    'FilmActors(actorId=2,filmId=1)?$expand=actor': {
      ...{ actorId: 2, filmId: 1, lastUpdate: '2006-02-15T05:05:03Z' },
      actor: { actorId: 2, lastName: 'Hurt' },
    },
    'FilmLists?$filter=twice gt 200&$select=filmId,title': list({ filmId: 2, title: 'Roma' }),
    'Employees(2)/reportsToEmployee?$expand=employeesByReportsTo': {
      ...{ employeeId: 1, birthDate: '1962-02-18', reportsTo: null },
      employeesByReportsTo: [{ employeeId: 2, birthDate: null, reportsTo: 1 }],
    },
    'Playlists?$expand=tracks($select=trackId)': list(
      { playlistId: 1, name: 'Rock', tracks: ids('trackId', 7, 8) },
      { playlistId: 2, name: 'Empty', tracks: [] },
    ),
    'Tracks(7)?$expand=playlists': {
      ...{ trackId: 7, isrcCode: 'A', bytes: '9007199254740993' },
      playlists: [{ playlistId: 1, name: 'Rock' }],
    },
    'Users(1)?$expand=countryRef,profile,categories': {
      ...{ id: 1, admin: true, country: 'NO', countryRef: { id: 2, isoCode: 'NO' }, profile: null },
      categories: [{ id: 2, parentId: 1 }],
    },
    'Users(1)/categories/$count': 1,
    'Users?$select=id&$expand=categories($top=5;$count=true;$select=id)': list(
      { id: 1, 'categories@odata.count': 1, categories: ids('id', 2) },
      { id: 2, 'categories@odata.count': 0, categories: [] },
    ),
    'Users?$filter=categories/$count eq 1&$select=id': list({ id: 1 }),
    'Countries(2)/users?$select=id': list({ id: 1 }),
    'Users(2)/profile': { userId: 2, bio: 'Second' },
    'Users(1)/followers?$select=id': list({ id: 2 }),
    'Users(2)/followed?$select=id': list({ id: 1 }),
    'Categories(1)/children': list({ id: 2, parentId: 1 }),
    "Settings('theme')": { name: 'theme', value: 'dark' },
    'Tasks(tenantId=2,number=2)?$expand=project,tenant': {
      ...{ projectCode: 'a', tenantId: 2, number: 2 },
      ...{ project: { tenantId: 2, code: 'a' }, tenant: { id: 2 } },
    },
    "Projects(tenantId=2,code='b')/tasks": list({ projectCode: 'b', tenantId: 2, number: 1 }),
    'Tenants(2)/tasks/$count': 2,
    'Users(1)/projects': list({ tenantId: 2, code: 'a' }),
    'Stores(1)/manager/store': { id: 1, managerId: 4 },
    'Orders2(5)/order': {
      ...{
        select: 1,
        constructorValue: 2,
        proto: 3,
        nullValue: 4,
        unitPrice: 5,
        unitPrice2: 6,
        _2nd: 7,
        column: 8,
      },
      ...{ paid: 9, aB: 10, id1: 11, itSSo: 12, x: 13, lineBreak: 14, größe: 15, 名前: 16 },
    },
    'Orders?$filter=paid eq 9 and id1 eq 11 and itSSo eq 12&$select=select': list({ select: 1 }),
    'Classes(1)/date': { id: '2024-01-31', seen: null },
    'UpExit1(1)': { id: 1 },
  },
  sqlite: {
    'Samples(1)?$expand=filmRef($select=filmId)': {
      ...{ id: 1, millis: 1700000000000, count: 3, name: 'a', ratio: 0.5, at: '2024-01-31T10:00:00.123456Z' },
      ...{ clock: '09:30:00', data: '{"a":[1]}', picture: 'AQI', untyped: 1.5, flag: true, doubled: 6 },
      ...{ film: 2, goneId: 1, filmRef: { filmId: 2 } },
    },
    'Films(2)/samples/$count': 1,
    'Legacies(1)': { id: 1, active: 'f', created: 1700000000000, day: '2024-01-31T10:00:00Z', guid: 'AQI' },
    'Films?$select=filmId&$expand=samples($select=id)': list(
      { filmId: 1, samples: [] },
      { filmId: 2, samples: ids('id', 1) },
    ),
  },
  postgres: {
    'Samples(1)?$expand=addressHost,film($select=filmId)': {
      ...{ id: 1, guid: GUID, mood: 'happy', rating: 'PG-13', moods: ['sad', 'happy'], tags: ['a', 'b'] },
      ...{ scores: [1, null], data: '{"a":[1]}', plain: '"text"', email: 'a@b.c', address: '10.0.0.1/32' },
      ...{ wait: 'P1DT2H', amount: 1.5, ratio: 0.1, at: '2024-01-31T09:00:00Z', clock: '09:30:00' },
      ...{
        picture: 'AQI',
        span: '[1,3)',
        filmId: 2,
        film: { filmId: 2 },
        addressHost: { address: '10.0.0.1/32' },
      },
    },
    'Samples(2)?$select=id,data,tags,mood': { id: 2, data: null, tags: [], mood: null },
    "Samples?$filter=mood eq 'happy' and tags/any(t: t eq 'b') and span eq '[1,3)'&$select=id": list({
      id: 1,
    }),
    "Hosts('10.0.0.1%2F32')/samples/$count": 1,
    Payments: list({ id: 1, year: 2024 }),
    "Titles('Roma')": { title: 'Roma', length: 120 },
    'SalesUsers(9)?$expand=film($select=filmId),actors($select=actorId)': {
      ...{ id: 9, filmId: 2, film: { filmId: 2 }, actors: ids('actorId', 2) },
    },
  },
  mariadb: {
    'Samples(1)': {
      ...{ id: 1, tiny: 255, count: 4294967295, huge: '18446744073709551615', year: 2006, guid: GUID },
      ...{
        mood: 'happy',
        rating: "it's, \\ (1)",
        features: ['Trailers', 'Deleted Scenes'],
        data: '{"a":[1]}',
      },
      ...{ flag: true, address: '::1', ratio: 0.1, at: '2024-01-31T09:00:00Z', clock: '09:30:00' },
      ...{ picture: 'AQI', latin: 'é' },
    },
    "Samples?$filter=flag and address eq '::1' and rating eq 'it''s, %5C (1)'&$select=id": list({ id: 1 }),
    Prices: list({ id: 1, amount: 6 }),
  },
};

/** The start of each line under "Left out", and no others. */
export const LEFT_OUT = {
  common: [
    '../dotted: TypeORM cannot use',
    "schema_migrations: it is a framework's bookkeeping",
    'audit_log: it has no primary key',
    'film_cast: it is a view with no key, and film_id repeats',
    'film_totals: it is a view with no key',
    'hashes: OData allows no key',
    'users.password_digest: it looks like a secret',
  ],
  sqlite: [
    'broken: it cannot be read (SqliteError: no such table',
    'notes: it has no primary key',
    ...['config', 'content', 'data', 'docsize', 'idx'].map((name) => `notes_${name}: it holds the data`),
    'samples.mixed: its values are of several types',
    'legacy.blank: neither a known type nor a value',
    'the relation from samples (gone_id): gone is not served',
  ],
  postgres: [
    'payments_2024: it is a partition',
    'private.salaries: --include does not name it',
    'samples.grid: it is an array of arrays',
    ...['words', 'pair', 'place', 'waits'].map((name) => `samples.${name}: its type`),
    'visits: it has no primary key',
    'writing: it is a view with no key, and its rows cannot be read (cannot execute INSERT in a read-only',
  ],
  mariadb: [
    ...['bits', 'place'].map((name) => `samples.${name}: its type`),
    'the relation from mentions (actor_id): what it refers to in film_actor is not unique',
  ],
};
