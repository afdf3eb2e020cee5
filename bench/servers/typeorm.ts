// The floor's routes, as they are usually written: with TypeORM's find().
import { Body, Controller, Get, NotFoundException, Param, Post, Query } from '@nestjs/common';
import { DataSource, In, MoreThan } from 'typeorm';
import { Customer, Order, Product, Shipper } from '../../apps/northwind/entities/index.js';
import { listen } from './listen.js';
import { openNorthwind } from './northwind-rows.js';

@Controller()
class FindController {
  constructor(private readonly dataSource: DataSource) {}

  @Get('products/:id')
  async product(@Param('id') id: string): Promise<Product> {
    const product = await this.dataSource.manager.findOneBy(Product, { ProductID: Number(id) });
    if (!product) throw new NotFoundException();
    return product;
  }

  @Get('latest-orders')
  async latestOrders(@Query() query: Record<string, string>): Promise<object> {
    const [value, count] = await this.dataSource.manager.findAndCount(Order, {
      where: { Freight: MoreThan(Number(query.freight)), ShipCountry: String(query.country) },
      order: { OrderDate: 'DESC', OrderID: 'ASC' },
      take: Number(query.top),
    });
    return { count, value };
  }

  // find() cannot limit a relation. Reading the lines of the kept orders only is the quicker way round that.
  @Get('customers')
  async customers(@Query() query: Record<string, string>): Promise<object> {
    const { manager } = this.dataSource;
    const value = await manager.find(Customer, { order: { CustomerID: 'ASC' }, take: Number(query.top) });
    const heads = await manager.find(Order, {
      select: { OrderID: true, CustomerID: true },
      where: { CustomerID: In(value.map(({ CustomerID }) => CustomerID)) },
      order: { OrderID: 'ASC' },
    });
    const of = (orders: Order[], { CustomerID }: Customer): Order[] =>
      orders.filter((order) => order.CustomerID === CustomerID).slice(0, Number(query.each));
    const kept = await manager.find(Order, {
      where: { OrderID: In(value.flatMap((customer) => of(heads, customer)).map(({ OrderID }) => OrderID)) },
      relations: { Order_Details: true },
      order: { OrderID: 'ASC', Order_Details: { ProductID: 'ASC' } },
    });
    for (const customer of value) customer.Orders = of(kept, customer);
    return { value };
  }

  @Get('orders')
  async orders(): Promise<object> {
    return { value: await this.dataSource.manager.find(Order, { order: { OrderID: 'ASC' } }) };
  }

  // find() cannot group, so this one takes the query builder.
  @Get('freight')
  async freight(): Promise<object> {
    const value = await this.dataSource
      .createQueryBuilder(Order, 'o')
      .select('o.ShipCountry', 'ShipCountry')
      .addSelect('round(sum(o.Freight), 4)', 'Total')
      .groupBy('o.ShipCountry')
      .orderBy('o.ShipCountry')
      .getRawMany();
    return { value };
  }

  @Post('shippers')
  addShipper(@Body() body: { CompanyName: string; Phone: string }): Promise<Shipper> {
    const shippers = this.dataSource.getRepository(Shipper);
    return shippers.save(shippers.create({ CompanyName: body.CompanyName, Phone: body.Phone }));
  }
}

await listen({
  controllers: [FindController],
  providers: [{ provide: DataSource, useFactory: openNorthwind }],
});
