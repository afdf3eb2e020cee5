import { BadRequestException } from '@nestjs/common';
import { match, parse, pathToRegexp, TokenData, type Token } from 'path-to-regexp';

export interface PathOptions {
  readonly sensitive: boolean;
  /** Whether a slash at the end is ignored. */
  readonly trailing: boolean;
}

type Piece = Exclude<Token, { type: 'group' }>;

/** How closely a segment pins its text down. */
const CLOSENESS = { wildcard: 0, parameter: 1, mixed: 2, version: 3, literal: 4 };

/** One spelling of a route: a route with optional parts has several. */
export class PathPattern {
  /** Equal for patterns that differ only in the names of their parameters. */
  readonly shape: string;
  /** The text of each segment that has no parameter. */
  readonly literals: readonly (string | undefined)[];
  /** It has no parameter, except perhaps the version. */
  readonly isLiteral: boolean;
  readonly hasWildcard: boolean;
  readonly hasVersion: boolean;
  private readonly closeness: readonly number[];
  private readonly regexp: RegExp;
  private readonly matcher: ReturnType<typeof match>;

  private constructor(pieces: Piece[], options: PathOptions, versionParameter: string) {
    const segments = splitSegments(pieces);
    this.closeness = segments.map((segment) => closenessOf(segment, versionParameter));
    this.literals = segments.map((segment) =>
      segment.every((piece) => piece.type === 'text')
        ? segment.map(({ value }) => value).join('')
        : undefined,
    );
    this.isLiteral = this.closeness.every((value) => value >= CLOSENESS.version);
    this.hasWildcard = this.closeness.includes(CLOSENESS.wildcard);
    this.hasVersion = pieces.some((piece) => piece.type === 'param' && piece.name === versionParameter);
    const shape = pieces.map((piece) => {
      if (piece.type === 'text') return piece.value;
      return piece.name === versionParameter ? '{version}' : `{${piece.type}}`;
    });
    this.shape = options.sensitive ? shape.join('') : shape.join('').toLowerCase();
    this.regexp = pathToRegexp(new TokenData(pieces), options).regexp;
    this.matcher = match(new TokenData(pieces), { ...options, decode: decodeParameter });
  }

  static compile(route: string, options: PathOptions, versionParameter: string): PathPattern[] {
    return expand(parse(route).tokens).map((pieces) => new PathPattern(pieces, options, versionParameter));
  }

  test(path: string): boolean {
    return this.regexp.test(path);
  }

  parametersOf(path: string): Partial<Record<string, string | string[]>> {
    const result = this.matcher(path);
    return result ? result.params : {};
  }

  /** Negative if this pattern goes first: at the first segment where they differ, it is the closer one. */
  compare(other: PathPattern): number {
    for (const [index, mine] of this.closeness.entries()) {
      const difference = (other.closeness[index] ?? mine) - mine;
      if (difference !== 0) return difference;
    }
    return other.closeness.length - this.closeness.length;
  }
}

function expand(tokens: readonly Token[]): Piece[][] {
  return tokens.reduce<Piece[][]>(
    (starts, token) => {
      const ends = token.type === 'group' ? [...expand(token.tokens), []] : [[token]];
      return starts.flatMap((start) => ends.map((end) => [...start, ...end]));
    },
    [[]],
  );
}

function splitSegments(pieces: readonly Piece[]): Piece[][] {
  const segments: Piece[][] = [[]];
  for (const piece of pieces) {
    if (piece.type !== 'text') {
      segments.at(-1)?.push(piece);
      continue;
    }
    for (const [index, value] of piece.value.split('/').entries()) {
      if (index > 0) segments.push([]);
      if (value) segments.at(-1)?.push({ type: 'text', value });
    }
  }
  return segments;
}

function closenessOf(segment: readonly Piece[], versionParameter: string): number {
  const variables = segment.filter((piece) => piece.type !== 'text');
  if (variables.length === 0) return CLOSENESS.literal;
  if (variables.some(({ type }) => type === 'wildcard')) return CLOSENESS.wildcard;
  if (variables.every(({ name }) => name === versionParameter)) return CLOSENESS.version;
  return segment.length > 1 ? CLOSENESS.mixed : CLOSENESS.parameter;
}

function decodeParameter(value: string): string {
  try {
    return decodeURIComponent(value);
  } catch {
    throw new BadRequestException('A parameter in the path is not valid percent-encoded text.');
  }
}
