import { patch } from './patch.js';

type Message = Record<string, unknown>;

/**
 * Express gives each request and response another prototype, just before its router gets them. From then on V8 makes
 * a new hidden class for every property that they get, and can cache no access to them, which is a third of what a
 * small request costs. An object that it keeps as a dictionary is spared that.
 */
export function keepMessagesQuick(router: object): void {
  type Handle = (request: Message, response: Message, next: unknown) => unknown;
  patch<Handle>(router, 'handle', (handle) => (request, response, next) => {
    makeDictionary(request, 'res');
    makeDictionary(response, 'req');
    return handle(request, response, next);
  });
}

/** V8 does that when a property is deleted. This one is put back at once. */
function makeDictionary(message: Message, name: string): void {
  const value = message[name];
  if (Object.hasOwn(message, name) && Reflect.deleteProperty(message, name)) message[name] = value;
}
