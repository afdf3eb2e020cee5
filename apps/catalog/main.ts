import { serve } from '../serve.js';
import { AppModule } from './app.module.js';

await serve(AppModule, [
  '/$odata',
  '/',
  '/$metadata',
  '/Products?$filter=Status has Catalog.ProductStatus%27Featured%27&$select=Name,Status,Location',
  '/Products/Catalog.SpecialProduct?$expand=Descriptions',
  '/GetTopProducts(count=3)?$select=Name,Price',
  '/Company',
]);
