// The floor: a hand-written controller, with prepared SQL on the bare driver.
import { Body, Controller, Get, NotFoundException, Param, Post, Query, Res } from '@nestjs/common';
import type { Database } from 'better-sqlite3';
import type { ServerResponse } from 'node:http';
import { postgresQueries } from './floor-postgres.js';
import { FloorQueries, type Row } from './floor-queries.js';
import { sqliteQueries } from './floor-sqlite.js';
import { listen } from './listen.js';
import { openNorthwind } from './northwind-rows.js';

const { DATABASE_URL, METADATA = '' } = process.env;
const METADATA_BYTES = Buffer.from(METADATA);

@Controller()
class FloorController {
  constructor(private readonly queries: FloorQueries) {}

  @Get('products/:id')
  async product(@Param('id') id: string): Promise<Row> {
    const row = await this.queries.product(Number(id));
    if (!row) throw new NotFoundException();
    return row;
  }

  @Get('latest-orders')
  async latestOrders(@Query() query: Record<string, string>): Promise<Row> {
    const [freight, country] = [Number(query.freight), String(query.country)];
    return {
      count: await this.queries.countOrders(freight, country),
      value: await this.queries.latestOrders(freight, country, Number(query.top)),
    };
  }

  @Get('customers')
  async customers(@Query() query: Record<string, string>): Promise<Row> {
    return { value: await this.queries.customersWithOrders(Number(query.top), Number(query.each)) };
  }

  @Get('orders')
  async orders(): Promise<Row> {
    return { value: await this.queries.orders() };
  }

  @Get('freight')
  async freight(): Promise<Row> {
    return { value: await this.queries.freightByCountry() };
  }

  @Post('shippers')
  addShipper(@Body() body: { CompanyName: string; Phone: string }): Row | Promise<Row> {
    return this.queries.addShipper(body.CompanyName, body.Phone);
  }

  // As a returned string it would be encoded again for each request, which the library spares itself too.
  @Get('metadata')
  metadata(@Res() response: ServerResponse): void {
    response.setHeader('Content-Type', 'application/xml').end(METADATA_BYTES);
  }
}

async function openQueries(): Promise<FloorQueries> {
  if (DATABASE_URL) return postgresQueries(DATABASE_URL);
  const { driver } = await openNorthwind();
  return sqliteQueries((driver as unknown as { databaseConnection: Database }).databaseConnection);
}

await listen({
  controllers: [FloorController],
  providers: [{ provide: FloorQueries, useFactory: openQueries }],
});
