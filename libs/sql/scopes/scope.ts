import type { Expression, Variable } from '../../query/index.js';
import type { Dialect } from '../dialects/dialect.js';
import type { Select } from '../text/select.js';
import type { Context } from './context.js';
import { type Binding, type Pass, passBinding, type Structure } from './entity-row.js';

/** The variables that the expressions of one SELECT can use. */
export class Scope {
  readonly dialect: Dialect;
  /** The entities that a key has picked here, so that each is joined once. */
  readonly members = new Map<Expression, Structure>();
  private readonly bindings = new Map<Variable, Binding>();

  constructor(
    readonly context: Context,
    readonly select: Select,
    private readonly outer?: (variable: Variable) => Binding | undefined,
  ) {
    this.dialect = context.dialect;
  }

  /** For a subquery, which sees all that this scope does. */
  nested(select: Select): Scope {
    return new Scope(this.context, select, (variable) => this.find(variable));
  }

  /** For a SELECT that gets this one's values through `pass`, each when something first uses it. */
  passedTo(select: Select, pass: Pass, keeps?: (variable: Variable) => boolean): Scope {
    return new Scope(this.context, select, (variable) => {
      const binding = keeps?.(variable) === false ? undefined : this.find(variable);
      return binding && passBinding(binding, select, pass);
    });
  }

  bind(variable: Variable, binding: Binding): void {
    this.bindings.set(variable, binding);
  }

  find(variable: Variable): Binding | undefined {
    const binding = this.bindings.get(variable) ?? this.outer?.(variable);
    if (binding) this.bind(variable, binding);
    return binding;
  }

  get(variable: Variable): Binding {
    const binding = this.find(variable);
    if (!binding) throw new Error(`The plan uses the variable ${variable.name} outside its scope.`);
    return binding;
  }
}
