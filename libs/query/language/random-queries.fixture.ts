import fc from 'fast-check';

/** Each rule lists its forms, with `<rule>` for what goes inside. The first form ends the recursion. */
const GRAMMAR: Record<string, readonly string[]> = {
  url: [
    'Customers?<options>',
    'Customers?$apply=<steps>',
    'Customers?$apply=<steps>&<option>',
    "Customers('A')<tail>?<option>",
    'Customers/$filter(<bool>)<tail>',
    'Customers?$filter=<bool>&@a=<any>&@b=<any>',
    'Samples?$compute=<sample> as v&$orderby=v',
  ],
  tail: [
    '',
    '/referred',
    '/$count',
    '/$ref',
    '/tags',
    '/sites',
    '/address',
    '/name/$value',
    '/Shop.Vip',
    '/referrer<tail>',
  ],
  options: ['<option>', '<option>&<option>'],
  option: [
    '$top=2',
    '$filter=<bool>',
    '$orderby=<scalar> desc,<scalar>',
    '$select=<select>,<select>',
    '$expand=<expand>',
    '$compute=<scalar> as <alias>',
    '$search=a OR NOT b',
    '$skip=1',
    '$count=true',
    '$apply=<steps>',
  ],
  select: [
    'id',
    '*',
    'address/city',
    'tags($top=1)',
    'sites($filter=zip eq <number>)',
    'Shop.Vip/level',
    'sales',
    '<alias>',
  ],
  expand: [
    'sales',
    '*',
    '*/$ref',
    '*($levels=2)',
    'referred(<option>)',
    'referred(<option>;$levels=max)',
    'referrer($expand=<expand>)',
    'referred/$count',
    'referred/Shop.Vip/$ref',
    '<alias>',
  ],
  alias: ['x', 'y', 'z'],
  steps: ['<step>', '<step>/<steps>'],
  step: [
    ...[
      'identity',
      'filter(<bool>)',
      'search(a)',
      'compute(<scalar> as <alias>)',
      'orderby(<scalar>)',
      'top(2)',
      'skip(1)',
    ],
    ...[
      'aggregate(<measure> as <alias>)',
      'groupby((<group>))',
      'groupby((<group>),<steps>)',
      'concat(<steps>,<steps>)',
    ],
    ...['topcount(1,<scalar>)', 'bottomsum(3,<number>)', 'toppercent(50,<number>)', 'join(sites as <alias>)'],
    ...[
      'join(referred as <alias>,<steps>)',
      'outerjoin(referred as <alias>,<steps>)',
      'outerjoin(tags as <alias>,top(1))',
    ],
  ],
  group: [
    'country',
    'address',
    'referrer',
    'referrer/address/zip',
    'Shop.Vip/level',
    '<alias>',
    '<alias>/name',
    'country,name',
  ],
  measure: [
    '$count',
    '<number> with sum',
    '<scalar> with max',
    'sales/amount with average',
    'referrer/sites/zip with sum',
    'referred/$count',
    '<any> with countdistinct',
  ],
  bool: [
    ...[
      'true',
      '<text> lt <text>',
      '<number> ge <number>',
      '<any> eq <any>',
      '<many> ne <many>',
      'not (<bool>)',
      '(<bool> and <bool>)',
      '(<bool> or <bool>)',
    ],
    ...[
      '<text> in <many>',
      '<any> in <any>',
      'referred/any(r:<bool>)',
      'tags/all(t:t eq <text>)',
      '@a/any(i:i eq <any>)',
      'hassubset(<many>,<many>)',
    ],
    ...[
      'contains(<any>,<any>)',
      'isof(<any>,<type>)',
      'isdefined(<group>)',
      'matchesPattern(<text>,<text>)',
      '<whole> eq <whole>',
    ],
  ],
  text: [
    'name',
    "'a'",
    'null',
    'address/city',
    '$it/country',
    'concat(<text>,<text>)',
    'substring(<text>,<number>)',
    'cast(<any>,Edm.String)',
  ],
  number: [
    '1',
    '0',
    '-2.5',
    '1e300',
    'NaN',
    '9223372036854775807',
    'address/zip',
    'sales/$count',
    'length(<many>)',
    '(<number> <math> <number>)',
    'case(<bool>:<number>)',
    '$root/Sales(<number>)/amount',
  ],
  math: ['add', 'sub', 'mul', 'div', 'divby', 'mod'],
  many: [
    'tags',
    '[]',
    '[<text>,<text>]',
    'concat(<many>,<many>)',
    'substring(<many>,<number>)',
    'sites',
    'referred',
    '[<any>]',
  ],
  whole: [
    'address',
    'referrer',
    'referrer/address',
    '$it',
    '{"city":<text>}',
    "$root/Customers('C')",
    'null',
    '<alias>',
  ],
  scalar: ['id', '<text>', '<number>', '<bool>', '<alias>'],
  any: ['null', '<scalar>', '<many>', '<whole>', '@a', '@b', '@b/city', 'cast(<any>,<type>)', '<alias>/id'],
  type: [
    'Edm.Int32',
    'Edm.Decimal',
    'Edm.Double',
    'Edm.Single',
    'Edm.String',
    'Edm.Date',
    'Edm.DateTimeOffset',
    'Edm.Duration',
    'Shop.Access',
    'Shop.Vip',
    'Shop.PostBox',
  ],
  sample: [
    ...'long exact nan infinite zero day stamp clock span bytes access text null maxdatetime() mindatetime()'.split(
      ' ',
    ),
    ...[
      '(<sample> <math> <sample>)',
      '(<sample> <math> <number>)',
      '-<sample>',
      'cast(<sample>,<type>)',
      'round(<sample>)',
      'year(<sample>)',
      'substring(text,<sample>,<sample>)',
    ],
  ],
};

const MAX_DEPTH = 7;
const TOKEN = /\w+|[^]/gu;
const STRAY = [
  ...`()[]{},;:/'"$@*=&%.-+ \0😀`,
  '%FF',
  'null',
  '$it',
  '$count',
  '__proto__',
  'constructor',
  '99999999999999999999',
];

const choices = fc.array(fc.noBias(fc.nat(9999)), { minLength: 80, maxLength: 80 });

/** Follows the grammar, so most are well-formed, and about half fit the shop's model. */
export const wellFormed: fc.Arbitrary<string> = choices.map((numbers) => {
  const left = [...numbers];
  const expand = (text: string, depth: number): string =>
    text.replace(/<(\w+)>/g, (_, rule: string) => {
      const forms = GRAMMAR[rule]!;
      return expand(forms[depth < MAX_DEPTH ? (left.pop() ?? 0) % forms.length : 0]!, depth + 1);
    });
  return expand('<url>', 0);
});

/** With a few tokens dropped, repeated from elsewhere in it, or replaced by stray ones. */
export const mutated: fc.Arbitrary<string> = fc
  .tuple(wellFormed, fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat(2)), { minLength: 1, maxLength: 3 }))
  .map(([url, edits]) => {
    const tokens: string[] = [...url.match(TOKEN)!];
    for (const [at, pick, kind] of edits) {
      tokens[1 + (at % tokens.length)] = ['', tokens[pick % tokens.length]!, STRAY[pick % STRAY.length]!][
        kind
      ]!;
    }
    return tokens.join('');
  });
