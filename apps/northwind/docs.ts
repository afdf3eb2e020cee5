import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder } from '@nestjs/swagger';
import { setupVersionedSwagger, type VersionedDocument } from 'nestjs-versioned-odata/openapi';

/** Swagger UI at /docs, and the documents at /docs/v0.9.json, /docs/v1.json and /docs/v2.json. */
export function setUpDocs(app: INestApplication): VersionedDocument[] {
  const config = new DocumentBuilder()
    .setTitle('Northwind')
    .setDescription('Only /portal needs a token: `staff` or `customer:ALFKI`, both for demonstration.')
    .addBearerAuth({ type: 'http', bearerFormat: undefined })
    .build();
  return setupVersionedSwagger('docs', app, config, {
    groupNameFormat: "'v'VVV",
    substituteApiVersionInUrl: true,
    conventions: [
      ({ path, operation }) => {
        if (path.startsWith('/portal/')) operation.security = [{ bearer: [] }];
      },
    ],
    setup: { swaggerOptions: { docExpansion: 'none' } },
  });
}
