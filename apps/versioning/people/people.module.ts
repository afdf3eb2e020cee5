import { Module } from '@nestjs/common';
import {
  ApiVersion,
  EnableQuery,
  MapToApiVersion,
  ODataController,
  type ODataServiceOptions,
} from 'nestjs-versioned-odata';
import { PEOPLE, type Person, PersonModel } from './person.js';

@ODataController()
@ApiVersion('1.0', '2.0')
class PeopleController {
  @EnableQuery({ allowedQueryOptions: ['$select'] })
  get(): Person[] {
    return PEOPLE;
  }

  @EnableQuery()
  @MapToApiVersion('2.0')
  getV2(): Person[] {
    return PEOPLE;
  }
}

// The digit is dropped from the name, so this is People too.
@ODataController()
@ApiVersion('3.0')
class People2Controller {
  @EnableQuery({ pageSize: 2 })
  get(): Person[] {
    return PEOPLE;
  }
}

export const PEOPLE_SERVICE: ODataServiceOptions = { routePrefix: 'api/v{apiVersion}', model: PersonModel };

/** One entity set whose handlers, and whose model, change from version to version. */
@Module({ controllers: [PeopleController, People2Controller] })
export class PeopleModule {}
