import { Controller, Get, Module } from '@nestjs/common';
import {
  ApiVersion,
  type ApiVersionId,
  MapToApiVersion,
  RequestedApiVersion,
} from 'nestjs-versioned-odata/versioning';

@Controller('api/v:apiVersion/helloworld')
@ApiVersion('1.0')
class HelloWorldController {
  @Get()
  get(): string {
    return 'Hello, world!';
  }
}

@Controller('api/v:apiVersion/helloworld')
@ApiVersion('2.0', '3.0')
class HelloWorld2Controller {
  @Get()
  get(): string {
    return 'Hello again, world!';
  }

  @Get()
  @MapToApiVersion('3.0')
  getV3(@RequestedApiVersion() version: ApiVersionId): string {
    return `Hello from version ${version.toString()}, world!`;
  }
}

/** One path in three versions, chosen by a segment of the URL. */
@Module({ controllers: [HelloWorldController, HelloWorld2Controller] })
export class HelloWorldModule {}
