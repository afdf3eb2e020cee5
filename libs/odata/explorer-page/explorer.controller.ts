import { Controller, Req } from '@nestjs/common';
import type { HttpRequest } from '../../versioning/index.js';
import { markAsOwnController } from '../explorer/stock-swagger.js';
import { asHttpError } from '../http/http-errors.js';
import { ODataResult } from '../http/odata-result.js';
import { Catalog } from '../service/catalog.js';
import { Explorer } from './explorer.js';

/** The explorer, in an app that has asked for it. The app's global guards apply. */
@Controller()
export class ExplorerController {
  constructor(private readonly catalog: Catalog) {}

  explore(@Req() request: HttpRequest): ODataResult {
    try {
      const reply = (this.catalog.explorer as Explorer).answer(request);
      return new ODataResult(() => reply);
    } catch (error) {
      throw asHttpError(error);
    }
  }
}

markAsOwnController(ExplorerController);
