type AnyMethod = (...args: never[]) => unknown;

/** Wraps a method of one object. The function that it gives takes the wrapper off again. */
export function patch<Method extends AnyMethod>(
  target: object,
  name: string,
  wrap: (original: Method) => Method,
): () => void {
  const original = Reflect.get(target, name) as Method;
  Reflect.set(target, name, wrap(original.bind(target) as Method));
  return () => void Reflect.set(target, name, original);
}

export function before(target: object, name: string, action: () => void): () => void {
  return patch<(...args: unknown[]) => unknown>(target, name, (original) => (...args) => {
    action();
    return original(...args);
  });
}
