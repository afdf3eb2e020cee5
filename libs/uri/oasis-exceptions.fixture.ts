/** The input of an OASIS test case, and why the parser departs from the case's verdict. */
export type OasisException = readonly [input: string, reason: string];

/** Negative cases that are accepted on purpose. */
export const CLIENT_LENIENCIES: readonly OasisException[] = [
  ["X'1a2B3c4D'", 'The binary literal of OData 2 and 3.'],
  ["Categories('Smartphone/Tablet')", 'Some clients leave a slash in a quoted key unescaped.'],
  ["Categories('Tablet/Slate')", 'Some clients leave a slash in a quoted key unescaped.'],
  ['$filter= true', 'Extra blanks mean nothing.'],
  ['$search=more&more', "Any name without $ or @ can be an option of the application's."],
];

/** Negative cases that are invalid only for what kind of thing a name is, which the binder decides. */
export const LEFT_TO_THE_BINDER: readonly OasisException[] = [
  [
    "$entity?$id=http://myservice/Customers('ALFKI')&$select=CompanyName,ContactName&$expand=Orders",
    '$entity is a resource that takes $select and $expand only after a type cast.',
  ],
  ['$entity?$format=json', '$entity is a resource that needs $id.'],
  ['Categories/TheBestProduct()', 'TheBestProduct is a function import, not a bound function.'],
  ['Categories(1)/Address/$value', 'Address is a complex property.'],
  ['Categories(1)/Thumbnail/$value', 'Thumbnail is a stream property.'],
  [
    'Products(1)/Model.BestSellingProduct/Model.BestSellingProduct',
    'Both names are types, and a cast cannot follow a cast.',
  ],
  ['$apply=aggregate(Sales/Amount sub Sales/Cost with sum as TotalAmount)', 'Sales is a collection.'],
  ['$apply=aggregate(Amount as Total)', 'Amount is no custom aggregate.'],
  ['$apply=aggregate(Amount)', 'Amount is no custom aggregate.'],
  ['$apply=aggregate(Amount from Time with average as DailyAverage)', 'Amount is no custom aggregate.'],
  ['$apply=groupby((Product/Price/Quantity))', 'Price is a primitive property.'],
  ['$apply=groupby((Sales/Product/Name))', 'Sales is a collection.'],
  ['$apply=join(ShipTo as Detail,identity)', 'ShipTo is no collection.'],
];

/**
 * Positive cases that list several values of one option. The grammar allows that and the Protocol does not,
 * so they are accepted one option at a time.
 */
export const REPEATED_OPTIONS: readonly string[] = [
  '$format=json&$Format=atom&$format=xml&$format=text/html',
  '$format=JSON&$format=Atom&$format=XML&$format=text/html',
];
