// The sample's orders with paging turned off.
import { EntitySetController, ODataController, ODataModule } from 'nestjs-versioned-odata';
import { typeormData } from 'nestjs-versioned-odata/typeorm';
import { Order } from '../../apps/northwind/entities/index.js';
import { listen } from './listen.js';
import { openNorthwind } from './northwind-rows.js';

@ODataController('Orders')
class OrdersController extends EntitySetController(Order) {}

const odata = ODataModule.forRoot({
  versioning: { versions: ['1.0'], assumeDefaultVersionWhenUnspecified: true },
  services: [
    {
      routePrefix: 'odata',
      model: (builder) => builder.entitySet('Orders', Order),
      data: typeormData(await openNorthwind()),
      query: { pageSize: false },
    },
  ],
});
await listen({ imports: [odata], controllers: [OrdersController] });
