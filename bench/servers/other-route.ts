// A route that is not ours, in an app that imports the module if WITH_ODATA is set.
import { Controller, Get } from '@nestjs/common';
import { EnableQuery, Key, type ModelBuilder, ODataController, ODataModule } from 'nestjs-versioned-odata';
import { listen } from './listen.js';

class Item {
  @Key() id!: number;
}

@ODataController('Items')
class ItemsController {
  @EnableQuery()
  get(): Item[] {
    return [];
  }
}

@Controller('ping')
class PingController {
  @Get()
  get(): object {
    return { ok: true };
  }
}

const services = [
  { routePrefix: 'odata', model: (builder: ModelBuilder) => builder.entitySet('Items', Item) },
];
await listen(
  process.env.WITH_ODATA
    ? { imports: [ODataModule.forRoot({ services })], controllers: [ItemsController, PingController] }
    : { controllers: [PingController] },
);
