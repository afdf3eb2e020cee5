import { Body, HttpCode, Param, UsePipes, ValidationPipe } from '@nestjs/common';
import { Max } from 'class-validator';
import {
  created,
  EnableQuery,
  Key,
  ODataAction,
  ODataController,
  ODataEntity,
  ODataFunction,
  ODataModule,
  Property,
} from 'nestjs-versioned-odata';
import { type Sent, useApp } from '../support/test-app.js';

class Lamp {
  @Key() id!: number;
  @Property({ type: 'Edm.Int32' }) watts!: number;
  @Property({ type: 'Edm.Int32', etag: true }) revision!: number;
}

class Hall {
  @Key() id!: number;
  @Property() name!: string;
}

class Level {
  @Property({ type: 'Edm.Int32' }) @Max(10) value!: number;
}

let lamps: Lamp[];
let calls: unknown[];
beforeEach(() => {
  lamps = [1, 2, 3].map((id) => ({ id, watts: 10 * id, revision: 1 }));
  calls = [];
});

@ODataController()
@UsePipes(new ValidationPipe({ transform: true, whitelist: true }))
class LampsController {
  @EnableQuery()
  get() {
    return lamps;
  }

  @ODataAction({ boundTo: Lamp, parameters: { by: 'Edm.Int32' }, returns: () => Lamp })
  @EnableQuery()
  Dim(@ODataEntity() lamp: Lamp, @Body('by') by: number) {
    return Object.assign(lamp, { watts: lamp.watts - by, revision: lamp.revision + 1 });
  }

  @ODataAction({ name: 'Flash', boundTo: Lamp })
  deleteNothing(@Param('key') key: number) {
    calls.push(key);
    return 'not sent';
  }

  @ODataAction({ name: 'Flash', boundTo: [Lamp] })
  flashAll(@ODataEntity() some: Lamp[]) {
    for (const lamp of some) lamp.watts = 0;
  }

  @ODataAction({ boundTo: [Lamp], returns: () => Lamp })
  Add() {
    lamps.push({ id: 4, watts: 40, revision: 1 });
    return created(lamps[3]!);
  }

  @ODataAction({ boundTo: [Lamp], returns: () => [Lamp] })
  @EnableQuery({ pageSize: 1 })
  Reverse() {
    calls.push('reverse');
    return lamps.toReversed();
  }

  @ODataFunction({ boundTo: Lamp, returns: () => Lamp })
  Next(@Param('key') key: number) {
    return lamps[key];
  }

  @ODataAction({
    parameters: {
      big: 'Edm.Int64',
      note: { type: 'Edm.String', nullable: true },
      levels: { type: () => [Level], optional: true },
      times: { type: 'Edm.Int32', default: 2 },
    },
  })
  Configure(@Body() parameters: object) {
    calls.push(parameters);
  }

  @ODataAction({ returns: 'Edm.Boolean' })
  Reseed() {
    return true;
  }

  @ODataAction({ returns: { type: () => Level, nullable: true } })
  Measure() {
    return null;
  }

  @ODataAction()
  @HttpCode(202)
  Queue() {}
}

@ODataController()
class HallController {
  @EnableQuery()
  get() {
    return { id: 1, name: 'Main' };
  }

  @ODataAction({ boundTo: Hall, returns: 'Edm.String' })
  Greet(@ODataEntity() hall: Hall) {
    return `Welcome to ${hall.name}`;
  }
}

const app = useApp({
  imports: [
    ODataModule.forRoot({
      services: [
        {
          routePrefix: '',
          model(builder) {
            builder.entitySet('Lamps', Lamp);
            builder.singleton('Hall', Hall);
          },
        },
      ],
    }),
  ],
  controllers: [LampsController, HallController],
});
const post = (path: string, body?: unknown, headers?: Sent['headers']) =>
  app().send(`/${path}`, { method: 'POST', body, headers });

describe('an action', () => {
  it('gets its entity and parameters, and answers 200 with its result', async () => {
    const { status, json, headers } = await post('Lamps(2)/Default.Dim?$select=watts', { by: 5 });
    expect([status, json.watts, json.revision, lamps[1]?.watts]).toEqual([200, 15, undefined, 15]);
    expect(json['@odata.context']).toMatch(/#Lamps\(watts\)\/\$entity$/);
    expect(headers.etag).toBe((await app().send('/Lamps(2)')).headers.etag);
  });

  it.each([undefined, '', {}])('without parameters takes the body %p', async (body) => {
    const { status, text } = await post('Lamps/1/Flash', body);
    expect([status, text, calls]).toEqual([204, '', [1]]);
    expect((await post('Reseed', body)).json.value).toBe(true);
  });

  it('is chosen by what it is bound to', async () => {
    await post('Lamps/$filter(watts gt 10)/Flash');
    expect([lamps.map(({ watts }) => watts), calls]).toEqual([[10, 0, 0], []]);
    expect((await post('Hall/Greet')).json.value).toBe('Welcome to Main');
  });

  it('can follow a function', async () => {
    await post('Lamps(1)/Next()/Next()/Flash');
    expect(calls).toEqual([3]);
  });

  it('gets exact values, instances, defaults, and null for what may be left out', async () => {
    await post('Configure', '{"big":9007199254740993,"levels":[{"value":3}]}');
    const levels = [Object.assign(new Level(), { value: 3 })];
    expect(calls).toStrictEqual([{ big: 9007199254740993n, note: null, levels, times: 2 }]);
  });

  it.each<[string, unknown, number]>([
    ['Configure', {}, 400],
    ['Configure', { big: 'x' }, 400],
    ['Configure', { big: 1, other: 1 }, 400],
    ['Configure', { big: 1, levels: [{ value: 11 }] }, 400],
    ['Configure(big=1)', {}, 400],
    ['Lamps(9)/Flash', {}, 404],
    ['Lamps(1)/Flash?$top=1', {}, 400],
    ['Lamps/Reverse/$count', {}, 400],
    ['Lamps/Reverse?$filter=nope eq 1', {}, 400],
    ['Lamps/Reverse?$format=xml', {}, 406],
  ])('does not run for %s with %j', async (path, body, status) => {
    expect([(await post(path, body)).status, calls]).toEqual([status, []]);
  });

  it.each(['GET', 'PUT', 'PATCH', 'DELETE'])('takes no %s', async (method) => {
    const { status, headers } = await app().send('/Lamps(1)/Flash', { method });
    expect([status, headers.allow, calls]).toEqual([405, 'POST', []]);
  });

  it('gives a collection whole and in its order', async () => {
    const { json } = await post('Lamps/Reverse?$filter=id ne 2');
    expect(json.value.map(({ id }: Lamp) => id)).toEqual([3, 1]);
    expect(json).not.toHaveProperty(['@odata.nextLink']);
  });

  it('answers as its handler and the client ask', async () => {
    const added = await post('Lamps/Add');
    expect([added.status, added.headers.location, added.json.id]).toEqual([
      201,
      `${app().origin}/Lamps(4)`,
      4,
    ]);
    const minimal = await post('Lamps(1)/Dim', { by: 1 }, { prefer: 'return=minimal' });
    expect([minimal.status, minimal.headers['preference-applied']]).toEqual([204, 'return=minimal']);
    expect([(await post('Queue')).status, (await post('Measure')).status]).toEqual([202, 204]);
  });
});

describe('If-Match on an operation', () => {
  it('is about the bound entity', async () => {
    const headers = { 'if-match': (await app().send('/Lamps(1)')).headers.etag };
    lamps[1]!.revision = 7;
    expect((await app().send('/Lamps(1)/Next()', { headers })).status).toBe(200);
    expect((await post('Lamps(1)/Dim', { by: 1 }, headers)).status).toBe(200);
    expect((await post('Lamps(1)/Dim', { by: 1 }, headers)).status).toBe(412);
    expect((await app().send('/Lamps(1)/Next()', { headers })).status).toBe(412);
    expect(lamps[0]?.watts).toBe(9);
  });
});
