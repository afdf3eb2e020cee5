// A plain Nest app with a route for each set and version of many-sets.ts.
import { Controller, Get, type Type } from '@nestjs/common';
import { listen } from './listen.js';
import { named, ROW, SET_NAMES, VERSIONS } from './many.js';

function controllerOf(name: string): Type {
  @Controller(VERSIONS.map((version) => `v${version}/${name}`))
  class ThingsController {
    @Get()
    get(): object[] {
      return [ROW];
    }
  }
  return named(`${name}Controller`, ThingsController);
}

await listen({ controllers: SET_NAMES.map(controllerOf) });
