import { Module } from '@nestjs/common';
import { ODataModule } from 'nestjs-versioned-odata';
import { BooksModule } from './books/books.module.js';
import { HelloWorldModule } from './hello-world/hello-world.module.js';
import { ORDERS_SERVICE, OrdersModule } from './orders/orders.module.js';
import { PEOPLE_SERVICE, PeopleModule } from './people/people.module.js';
import { TENANT_SERVICE, TenantsModule } from './tenants/tenants.module.js';

@Module({
  imports: [
    ODataModule.forRoot({
      versioning: { versions: ['1.0', '2.0', '3.0'], reportApiVersions: true },
      explorer: true,
      services: [PEOPLE_SERVICE, ORDERS_SERVICE, TENANT_SERVICE],
    }),
    HelloWorldModule,
    PeopleModule,
    OrdersModule,
    BooksModule,
    TenantsModule,
  ],
})
export class AppModule {}
