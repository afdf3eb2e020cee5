import { controllerBaseName } from './controller-name.js';
import { ApiVersionConventions } from './conventions.js';

describe("a controller's base name", () => {
  it.each([
    ['People2Controller', 'People', 'People2'],
    ['PeopleController2', 'People', 'People2'],
    ['ControllerStatus', 'ControllerStatus', 'ControllerStatus'],
  ])('of %s is %s, or %s with its digits', (name, base, withDigits) => {
    expect([controllerBaseName({ name }), controllerBaseName({ name }, true)]).toEqual([base, withDigits]);
  });
});

describe("the version in a module's name", () => {
  const versionIn = (name: string) =>
    ApiVersionConventions.moduleName()(Object, { name } as any)?.versions?.[0];

  it.each([
    ['V1Module', '1'],
    ['V2OrdersModule', '2'],
    ['OrdersV1_1Module', '1.1'],
    ['Orders_v0_9_BetaModule', '0.9-Beta'],
    ['V1RCModule', '1-RC'],
    ['V20180401Module', '2018-04-01'],
    ['V2018_04_01_1_0_BetaModule', '2018-04-01.1.0-Beta'],
    ['_1Module', '1'],
    ['CSV2Module', undefined],
    ['Ipv6Module', undefined],
    ['VideosModule', undefined],
  ])('%s is %s', (name, version) => {
    expect(versionIn(name)).toBe(version);
  });

  it('cannot be two', () => {
    expect(() => versionIn('V1_V2Module')).toThrow('V1_V2Module holds two API versions');
  });
});
