import { parse } from 'yaml';
import { describeWithReferenceData, readReferenceData } from '../../../test/support/reference-data.js';
import { enumMembers } from '../description/enum-members.js';
import { createEnumType } from '../model/enum-type.js';
import { Edm } from './primitive-types.js';

interface Case {
  Rule: string;
  Input: string;
  FailAt?: number;
}

/** Valid by the grammar, and refused on purpose. */
const REFUSED: Record<string, string> = {
  'dateTimeOffsetValue 0000-01-01T00:00Z': 'years run from 1 to 9999',
  'dateTimeOffsetValue -10000-04-01T00:00Z': 'years run from 1 to 9999',
  'decimalValue -INF': 'only a decimal of floating scale has it, and no model declares one',
  'decimalValue INF': 'only a decimal of floating scale has it, and no model declares one',
  'decimalValue NaN': 'only a decimal of floating scale has it, and no model declares one',
  'primitiveValue SRID=0;Point(142.1 64.1)': 'there are no geographic types',
};

const pattern = createEnumType('Test', 'Pattern', enumMembers({ Solid: 2, Yellow: 8, Striped: 32 }), true);

function typesOf(rule: string) {
  const types = Object.entries({ ...Edm, Enum: pattern });
  // Any text is a string, which is why the grammar leaves strings out of primitiveValue.
  const fits = (name: string) =>
    rule === 'primitiveValue' ? name !== 'String' : `${name}Value`.toLowerCase() === rule.toLowerCase();
  return types.filter(([name]) => fits(name)).map(([, type]) => type);
}

describeWithReferenceData('the OASIS cases for values in payloads', () => {
  const { TestCases } = parse(readReferenceData('oasis/abnf/odata-abnf-testcases.yaml', 'TestCases: []'));
  const cases = (TestCases as Case[]).filter(({ Rule }) => Rule.endsWith('Value'));

  it('are 58, each of a type that we have', () => {
    expect(cases.filter(({ Rule }) => typesOf(Rule).length > 0)).toHaveLength(58);
  });

  it('are accepted and refused as the grammar says, but for those listed', () => {
    const differing = cases.filter(
      ({ Rule, Input, FailAt }) =>
        typesOf(Rule).some((type) => type.parse(Input) !== undefined) !== (FailAt === undefined),
    );
    expect(differing.map(({ Rule, Input }) => `${Rule} ${Input}`)).toEqual(Object.keys(REFUSED));
  });
});
