import { choices } from '../description/option-checks.js';
import { isIdentifier } from '../model/names.js';

export const CORE = 'Org.OData.Core.V1';
export const CAPABILITIES = 'Org.OData.Capabilities.V1';

const STANDARD = [
  'Aggregation',
  'Authorization',
  'Capabilities',
  'Core',
  'JSON',
  'Measures',
  'Repeatability',
  'Temporal',
  'Validation',
];

/** Where OASIS publishes a vocabulary, but for the extension. */
export const STANDARD_HOME = 'https://oasis-tcs.github.io/odata-vocabularies/vocabularies/';

/** The options of `reference()` in the builder. */
export interface Vocabulary {
  readonly namespace: string;
  /** The address of its CSDL document. */
  readonly uri: string;
  /** A short name for it in the app's annotations. `$metadata` always has the namespace. */
  readonly alias?: string;
}

export function standardUri(namespace: string): string {
  return `${STANDARD_HOME}${namespace}.xml`;
}

/** Spells names out with their namespace, and notes which vocabularies that takes. */
export class Vocabularies {
  /** Addresses by namespace. */
  readonly references = new Map<string, string>();
  private readonly known = new Map<string, Vocabulary>();

  constructor(
    readonly ownNamespace: string,
    declared: readonly Vocabulary[],
  ) {
    const standard = STANDARD.map((alias) => {
      const namespace = `Org.OData.${alias}.V1`;
      return { namespace, alias, uri: standardUri(namespace) };
    });
    for (const vocabulary of [...standard, ...declared]) {
      const { namespace, alias = namespace } = vocabulary;
      this.known.set(namespace, vocabulary).set(alias, vocabulary);
    }
    for (const { namespace, uri } of declared) this.references.set(namespace, uri);
  }

  /** A name with no namespace is the model's own. */
  qualify(name: string, place: string): string {
    const dot = name.lastIndexOf('.');
    const [prefix, simple] = [name.slice(0, Math.max(dot, 0)), name.slice(dot + 1)];
    if (!isIdentifier(simple))
      throw new Error(`${place} has '${name}', which is no name of a term or a type.`);
    const vocabulary = this.known.get(prefix);
    if (vocabulary) {
      this.references.set(vocabulary.namespace, vocabulary.uri);
      return `${vocabulary.namespace}.${simple}`;
    }
    if (dot < 0 || prefix === this.ownNamespace) return `${this.ownNamespace}.${simple}`;
    const aliases = new Set([...this.known.values()].map(({ alias, namespace }) => alias ?? namespace));
    throw new Error(
      `${place} names the unknown vocabulary '${prefix}'. ${choices(prefix, aliases)} Add one with builder.reference().`,
    );
  }

  /** `Term` or `Term#qualifier`. */
  qualifyTerm(key: string, place: string): string {
    const [term = '', ...qualifiers] = key.split('#');
    if (qualifiers.length > 1 || !qualifiers.every(isIdentifier)) {
      throw new Error(
        `${place} has '${key}', whose qualifier is no identifier. Write it as in 'Core.Description#short'.`,
      );
    }
    return [this.qualify(term, place), ...qualifiers].join('#');
  }
}
