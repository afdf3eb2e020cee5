import { parse } from 'yaml';
import { describeWithReferenceData, readReferenceData } from '../../../test/support/reference-data.js';
import { type ODataHeader, parseHeader } from './odata-headers.js';
import { parsePreferences } from './preferences.js';

/** The grammar also takes any preference of RFC 7240, but the cases are about those of OData. */
const arePreferences = (text: string): boolean =>
  parsePreferences(text).every(({ status }) => status === 'valid');

function isHeader(line: string): boolean {
  const [, name = '', value = ''] = /^([^:]*):(.*)$/s.exec(line)!;
  return /^prefer$/i.test(name)
    ? arePreferences(value)
    : parseHeader(name.toLowerCase() as ODataHeader, value) !== undefined;
}

const CHECKS: Record<string, ((input: string) => boolean) | undefined> = {
  header: isHeader,
  prefer: isHeader,
  'request-id': (id) => isHeader(`Content-ID:${id}`),
  preference: arePreferences,
  includeannotationspreference: arePreferences,
  maxpagesizepreference: arePreferences,
};

describeWithReferenceData('the header parsers, on the OASIS test cases', () => {
  const all: { Rule: string; Input: string }[] = parse(
    readReferenceData('oasis/abnf/odata-abnf-testcases.yaml', 'TestCases: []'),
  ).TestCases;
  const cases = all.filter(({ Rule }) => CHECKS[Rule.toLowerCase()]);

  it('run the 57 cases for headers, of which 4 are negative', () => {
    expect([cases.length, cases.filter((each) => 'FailAt' in each).length]).toEqual([57, 4]);
  });

  it('accept every positive case and no negative one', () => {
    expect(cases.filter((each) => CHECKS[each.Rule.toLowerCase()]!(each.Input) === 'FailAt' in each)).toEqual(
      [],
    );
  });
});
