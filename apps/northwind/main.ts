import { serve } from '../serve.js';
import { AppModule } from './app.module.js';
import { setUpDocs } from './docs.js';

const WORTH_TRYING = [
  '/$odata',
  '/docs',
  '/odata',
  '/odata/$metadata',
  '/odata/Products?$filter=UnitPrice gt 50&$orderby=UnitPrice desc&$select=ProductName,UnitPrice',
  '/odata/Customers?$top=2&$expand=Orders($top=2;$expand=Order_Details)',
  '/odata/Products(1)?api-version=2.0',
  '/api/v2/Products/Northwind.MostExpensive(count=3)',
  '/odata-v2/Products?$top=2&$expand=Category&$format=json',
];

await serve(AppModule, WORTH_TRYING, setUpDocs);
