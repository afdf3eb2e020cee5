import { serve } from '../serve.js';
import { AppModule } from './app.module.js';

await serve(AppModule, [
  '/$odata',
  '/api/v3/helloworld',
  '/api/v2/People?$orderby=lastName',
  '/api/orders?api-version=1.0',
  '/api/orders?api-version=2.0',
  '/api/books?api-version=1.0&$filter=startswith(title,%27M%27)',
  '/north/Products?api-version=1.0',
]);
