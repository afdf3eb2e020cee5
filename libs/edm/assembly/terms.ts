import type { AnnotationScope } from '../annotations/context.js';
import { Vocabularies } from '../annotations/vocabularies.js';
import type { DescribedTerm } from '../description/describe-term.js';
import type { Term } from '../model/annotations.js';
import { fieldOf } from './known-class.js';
import type { Assembly, Drafts } from './structured-types.js';
import { typeUseOf } from './type-uses.js';

export function createTerms(described: readonly DescribedTerm[], drafts: Drafts, assembly: Assembly): Term[] {
  const { model, names, annotator } = assembly;
  return described.map((value) => {
    const name = names.claim(value.name, 'a term', 'Give term() another.');
    const qualifiedName = `${model.namespace}.${name}`;
    const term: Term = {
      ...typeUseOf(value, drafts, assembly),
      name,
      qualifiedName,
      appliesTo: value.appliesTo,
    };
    return annotator.add(term, value.place, [value]);
  });
}

export function annotationScopeOf(terms: readonly Term[], { model, catalog }: Assembly): AnnotationScope {
  const declared = [...model.terms.keys()];
  return {
    vocabularies: new Vocabularies(model.namespace, model.vocabularies),
    terms: new Map(
      declared.map((name) => [`${model.namespace}.${name}`, terms.find((term) => term.name === name)]),
    ),
    checkField: (type, field, subject) => fieldOf(catalog.get(type.class), field, subject),
  };
}
