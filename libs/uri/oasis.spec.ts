import { parse } from 'yaml';
import { describeWithReferenceData, readReferenceData } from '../../test/support/reference-data.js';
import { ODataError } from '../edm/index.js';
import { parseResourcePath, splitQuery, type LiteralForm } from './index.js';
import { CLIENT_LENIENCIES, LEFT_TO_THE_BINDER, REPEATED_OPTIONS } from './oasis-exceptions.fixture.js';
import { errorOf, expression, options, pathSteps, SETTINGS, stepsOf } from './parser.fixture.js';

interface Case {
  Rule: string;
  Input: string;
  FailAt?: number;
}

interface CaseFile {
  Constraints: { keyPathLiteral?: string[] };
  TestCases: Case[];
}

/** Throws an `ODataError`, or returns false when the input parses as something other than the rule. */
type Check = (input: string) => unknown;

const load = (name: string): CaseFile =>
  parse(readReferenceData(`oasis/abnf/${name}.yaml`, '{ Constraints: {}, TestCases: [] }'));

const core = load('odata-abnf-testcases');
const aggregation = load('odata-aggregation-testcases');
const keySegments = new Set(core.Constraints.keyPathLiteral?.map(decodeURIComponent));

/** A fragment never reaches a server. */
const sent = (input: string): string => input.split('#')[0]!;

/** Stands in for the binder, which takes a faulty segment as a key or an index where one can follow. */
function checkPath(path: string): void {
  for (const segment of parseResourcePath(path, SETTINGS)) {
    if (!keySegments.has(segment.text) && !/^-?\d+$/.test(segment.text)) stepsOf(segment);
  }
}

function checkUrl(input: string): void {
  const [path, ...query] = sent(input).split('?');
  checkPath(path!);
  options(query.join('?'));
}

function isIdentifier(input: string): boolean {
  const [step, ...rest] = pathSteps(input);
  return step?.kind === 'name' && rest.length === 0;
}

const checkOneOption: Check = (input) => options(sent(input)) && splitQuery(input).length === 1;
const checkExpression: Check = (input) => expression(decodeURIComponent(input));

const literal =
  (...forms: LiteralForm[]): Check =>
  (input) => {
    const node = expression(decodeURIComponent(input));
    return node.kind === 'literal' && (forms.length === 0 || forms.includes(node.form));
  };

/** By entry point, then by a pattern for the names of the rules. */
const CHECKS: Record<string, Record<string, Check>> = {
  paths: {
    odataRelativeUri: checkUrl,
    resourcePath: checkPath,
    'odataIdentifier|entitySetName': isIdentifier,
    functionParameter: (input) => checkPath(`Function(${input})`),
  },
  options: {
    queryOptions: (input) => options(sent(input)),
    'expand|filter|select|orderby|compute|search|(skip|delta)token|(system|custom)QueryOption':
      checkOneOption,
    searchExpr: (input) => checkOneOption(`$search=${input}`),
  },
  expressions: {
    '(common|boolCommon|firstMember|propertyPath|isof|not)Expr': checkExpression,
    anyExpr: (input) => checkExpression(`Products/${input}`),
  },
  literals: {
    primitiveLiteral: literal(),
    binaryLiteral: literal('binary'),
    boolean: literal('boolean'),
    date: literal('date'),
    'dateTimeOffset(Literal|ValueInUrl)': literal('dateTimeOffset'),
    timeOfDayLiteral: literal('timeOfDay'),
    durationLiteral: literal('duration', 'string'),
    enumLiteral: literal('enum', 'string'),
    '(decimal|double|single)Literal': literal('decimal', 'double'),
    '(sbyte|int16|int32|int64)Literal': literal('integer'),
    null: literal('null'),
    guid: literal('guid'),
    stringLiteral: literal('string'),
    stringInUrl: (input) => checkExpression(`[${input}]`),
    'geography.*': literal('geography'),
    'geometry.*': literal('geometry'),
  },
};

const judge = (file: CaseFile) =>
  Object.entries(CHECKS).flatMap(([entryPoint, checks]) =>
    Object.entries(checks).flatMap(([rules, check]) =>
      file.TestCases.filter(({ Rule }) => new RegExp(`^(${rules})$`, 'i').test(Rule)).map((testCase) => {
        let result: unknown;
        const error = errorOf(() => (result = check(testCase.Input)));
        const isAccepted = !(error instanceof ODataError) && result !== false;
        return { entryPoint, input: testCase.Input, isValid: !('FailAt' in testCase), isAccepted };
      }),
    ),
  );

describeWithReferenceData('the parser, on the OASIS test cases', () => {
  const coreResults = judge(core);
  const aggregationResults = judge(aggregation);
  const results = [...coreResults, ...aggregationResults];
  const count = (cases: typeof results) => [cases.length, cases.filter(({ isValid }) => !isValid).length];

  it.each([
    ['paths', 201, 20],
    ['options', 186, 17],
    ['expressions', 199, 7],
    ['literals', 72, 9],
  ])('runs the core cases for %s: %i, of which %i are negative', (name, all, negative) => {
    expect(count(coreResults.filter(({ entryPoint }) => entryPoint === name))).toEqual([all, negative]);
  });

  it('runs all 201 aggregation cases, of which 23 are negative', () => {
    expect(count(aggregationResults)).toEqual([201, 23]);
  });

  it('accepts every positive case that does not repeat an option', () => {
    const refused = results.filter(({ isValid, isAccepted }) => isValid && !isAccepted);
    expect(refused.map(({ input }) => input)).toEqual(REPEATED_OPTIONS);
  });

  it.each(REPEATED_OPTIONS)('accepts each option of %s, and refuses only the repetition', (input) => {
    for (const option of input.split('&')) expect(options(option).format?.text).toBe(option.split('=')[1]);
    expect(errorOf(() => options(input))?.message).toContain('more than once');
  });

  it('rejects every negative case but those listed with a reason', () => {
    const accepted = results.filter(({ isValid, isAccepted }) => !isValid && isAccepted);
    const listed = [...CLIENT_LENIENCIES, ...LEFT_TO_THE_BINDER].map(([input]) => input);
    expect(accepted.map(({ input }) => input).sort()).toEqual(listed.sort());
  });
});
