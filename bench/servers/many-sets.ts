// SETS entity sets in ten versions, each with one handler.
import type { Type } from '@nestjs/common';
import { AddedIn, EnableQuery, Key, ODataController, ODataModule, Property } from 'nestjs-versioned-odata';
import { listen } from './listen.js';
import { named, ROW, SET_NAMES, VERSIONS } from './many.js';

function setNamed(name: string): { name: string; type: Type<object>; controller: Type } {
  class Thing {
    @Key() id!: number;
    @Property() name!: string;
    @Property() price!: number;
    @Property() inStock!: boolean;
    @Property() @AddedIn('5.0') note!: string;
  }

  @ODataController(name)
  class ThingsController {
    @EnableQuery()
    get(): Thing[] {
      return [ROW];
    }
  }
  return {
    name,
    type: named(`${name}Item`, Thing),
    controller: named(`${name}Controller`, ThingsController),
  };
}

const sets = SET_NAMES.map(setNamed);
const odata = ODataModule.forRoot({
  versioning: { versions: VERSIONS },
  services: [
    {
      routePrefix: 'odata',
      model(builder) {
        for (const { name, type } of sets) builder.entitySet(name, type);
      },
    },
  ],
});
await listen({ imports: [odata], controllers: sets.map(({ controller }) => controller) });
