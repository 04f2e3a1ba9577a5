import type { Server } from 'node:http';
import { dirname, join } from 'node:path';
import { UnsupportedMediaTypeException } from '@nestjs/common';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import type { NextFunction, Request, Response } from 'express';
import { Gatekeeper } from '../../access/principal';
import type { Settings } from '../../settings/schema';
import { ErrorFilter } from './error.filter';

const MAX_BODY = '64kb';
/** Longer than clients and proxies keep a connection idle, or it could be closed under a request. */
const KEEP_ALIVE_MS = 65_000;
const DOCS_PATH = '/api/docs';
const STATION_FOLDER = join(dirname(require.resolve('wardbeat/package.json')), 'dist/station');
const STATION_POLICY = "default-src 'self'; frame-ancestors 'none'; base-uri 'none'";

/** Everything about HTTP that is not a route: limits, headers, the OpenAPI document and the station's files. */
export function configureHttp(app: NestExpressApplication, settings: Settings): void {
  const server = app.getHttpServer() as Server;
  server.maxConnections = settings.max.httpConnections;
  server.keepAliveTimeout = KEEP_ALIVE_MS;
  app.disable('x-powered-by').disable('etag');
  const gatekeeper = app.get(Gatekeeper);
  app.use((request: Request, response: Response, next: NextFunction) => {
    response.set({ 'X-Content-Type-Options': 'nosniff', 'Cache-Control': 'no-store' });
    gatekeeper.screen(request);
    next();
  });
  app.useBodyParser('json', { limit: MAX_BODY });
  app.use(refuseOtherBodies);
  app.useGlobalFilters(new ErrorFilter());
  serveOpenApi(app);
  app.useStaticAssets(STATION_FOLDER, {
    setHeaders: (response: Response) => response.set('Content-Security-Policy', STATION_POLICY),
  });
}

/** Express would take such a body for none, and a PUT of limits would then reset them. */
function refuseOtherBodies(request: Request, _response: Response, next: NextFunction): void {
  const isOther = request.is('json') === false && request.get('content-length') !== '0';
  next(
    isOther
      ? new UnsupportedMediaTypeException('A body must be JSON, with Content-Type: application/json.')
      : undefined,
  );
}

/** A browser gets a page to try the API on, and any other client the document itself. */
function serveOpenApi(app: NestExpressApplication): void {
  const about = new DocumentBuilder()
    .setTitle('Wardbeat')
    .setDescription('Times are epoch milliseconds. Live events are on the WebSocket /ws.')
    .setVersion('1')
    .addBearerAuth({ type: 'http', bearerFormat: 'From "wardbeat access add-token"' })
    .addSecurityRequirements('bearer')
    .build();
  let document: OpenAPIObject | undefined;
  const describe = (): OpenAPIObject =>
    (document ??= withPathParameters(SwaggerModule.createDocument(app, about)));
  app.use(DOCS_PATH, (request: Request, response: Response, next: NextFunction) => {
    if (request.path !== '/' || request.accepts('json', 'html') === 'html') next();
    else response.json(describe());
  });
  SwaggerModule.setup(DOCS_PATH, app, describe, {
    customSiteTitle: 'Wardbeat API',
    swaggerOptions: { validatorUrl: null },
  });
}

/** Nest lists only the parameters that a route takes one by one, which `@Address` does not. */
function withPathParameters(document: OpenAPIObject): OpenAPIObject {
  for (const [path, item] of Object.entries(document.paths)) {
    const names = ['ward', 'bed'].filter((name) => path.includes(`{${name}}`));
    item.parameters = names.map((name) => ({ name, in: 'path', required: true, schema: { type: 'string' } }));
  }
  return document;
}
