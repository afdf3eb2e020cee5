// 100,000 objects, filtered and sorted by the library and by hand.
import { Controller, Get, Query } from '@nestjs/common';
import { EnableQuery, Key, ODataController, ODataModule, Property } from 'nestjs-versioned-odata';
import { Random } from '../../apps/northwind/database/random.js';
import { listen } from './listen.js';

class Item {
  @Key() id!: number;
  @Property() name!: string;
  @Property() price!: number;
  @Property() inStock!: boolean;
}

const random = new Random(1);
const ITEMS: Item[] = Array.from({ length: 100_000 }, (_, id) => ({
  id,
  name: `Item ${random.between(1, 1e6)}`,
  price: random.between(1, 100_000) / 100,
  inStock: random.between(1, 10) > 1,
}));

@ODataController('Items')
class ItemsController {
  @EnableQuery({ pageSize: false })
  get(): Item[] {
    return ITEMS;
  }
}

@Controller('items')
class ByHandController {
  @Get()
  get(@Query() query: Record<string, string>): object {
    const [least, skip, top] = [Number(query.least), Number(query.skip), Number(query.top)];
    const value = ITEMS.filter(({ price, inStock }) => price > least && inStock)
      .sort((a, b) => (a.name < b.name ? -1 : a.name > b.name ? 1 : a.id - b.id))
      .slice(skip, skip + top);
    return { value };
  }
}

const odata = ODataModule.forRoot({
  services: [{ routePrefix: 'odata', model: (builder) => builder.entitySet('Items', Item) }],
});
await listen({ imports: [odata], controllers: [ItemsController, ByHandController] });
