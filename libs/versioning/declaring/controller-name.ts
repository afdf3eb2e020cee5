export const CONTROLLER_NAMINGS = ['dropDigits', 'keepDigits', 'dropDigitsForGrouping'] as const;

/** What becomes of the digits that end a controller's name, as in `People2Controller` or `S3Controller`. */
export type ControllerNaming = (typeof CONTROLLER_NAMINGS)[number];

interface Named {
  readonly name: string;
}

const SOURCE_CONTROLLER = 'api-version:source-controller';

/** The controller's handlers become routes only through `VersionedRouter.claim`. */
export function markAsSourceController(controller: Named, apiName: string | undefined): void {
  Reflect.defineMetadata(SOURCE_CONTROLLER, { apiName }, controller);
}

export function sourceMarkOf(controller: Named): { apiName: string | undefined } | undefined {
  return Reflect.getMetadata(SOURCE_CONTROLLER, controller) as { apiName: string | undefined } | undefined;
}

/** The class name less `Controller` and, unless they are to be kept, less trailing digits. */
export function controllerBaseName(controller: Named, keepDigits = false): string {
  const name = controller.name.replace(/(?<=.)Controller(?=\d*$)/, '');
  return keepDigits ? name : name.replace(/\d+$/, '');
}
