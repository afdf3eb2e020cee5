const list = (text: string): string[] => text.split(', ');

export const PLACES = [
  ['Germany', 'München', null, 'Lindenstraße'],
  ['Germany', 'Köln', null, 'Am Rheinufer'],
  ['Germany', 'Leipzig', null, 'Gerberweg'],
  ['France', 'Orléans', null, "Rue de l'Église"],
  ['France', 'Lyon', null, 'Quai des Célestins'],
  ['UK', 'London', null, 'Orchard Lane'],
  ['UK', 'Colchester', 'Essex', 'Mill Road'],
  ['USA', 'Seattle', 'WA', 'Harbor Avenue'],
  ['USA', 'Portland', 'OR', 'Cedar Street'],
  ['USA', 'Boise', 'ID', 'Canyon Drive'],
  ['Brazil', 'São Paulo', 'SP', 'Rua das Acácias'],
  ['Mexico', 'Querétaro', null, 'Calle del Limón'],
  ['Sweden', 'Malmö', null, 'Ängsvägen'],
  ['Poland', 'Łódź', null, 'Ulica Wiśniowa'],
  ['Canada', 'Montréal', 'Québec', 'Rue du Marché'],
  ['Japan', '札幌', '北海道', '大通西'],
] as const;

export const FIRST_NAMES = list(
  'Amélie, Björn, Chiara, Daniel, Elif, Fatima, Grace, Hiro, Inés, João, Kate, Łukasz, Mei, Noah, Zoë',
);
export const LAST_NAMES = list(
  "Almeida, Becker, Dubois, García, Håkansson, Kowalski, Müller, Nguyen, O'Brien, Rossi, Tanaka, Walker",
);
export const TRADES = list(
  'Delicatessen, Fine Foods, Markt, Épicerie, Trading, Provisions, & Sons, Bodega, Café, Wholesale',
);
export const JOBS = list(
  'Owner, Sales Manager, Purchasing Agent, Accounting Manager, Marketing Assistant, Sales Representative',
);
export const STYLES = list(
  'Smoked, Organic, Aged, Wild, Spiced, Golden, Alpine, Coastal, Rustic, Grand-mère, 100%',
);
export const PACKS = list(
  '12 - 500 ml bottles, 24 - 200 g tins, 10 boxes, 5 kg bag, 6 - 1 kg wheels, 48 jars',
);
export const SHIPPERS = list('Swift Parcel, Nordlicht Fracht, Harbour & Rail');

/** Each with the goods that it holds. */
export const CATEGORIES = Object.entries({
  Drinks: list('Green Tea, Lager, Cider, Espresso'),
  Seasonings: list('Mustard, Chili Oil, Paprika, Jalapeño Relish'),
  Sweets: list('Nougat, Toffee, Crème Brûlée, Marzipan'),
  Dairy: list('Gruyère, Butter, Skyr, Cheddar'),
  Bakery: list('Rye Bread, Knäckebröd, Gnocchi, Oats'),
  Meat: list('Ham, Chorizo, Pâté, Duck Breast'),
  Vegetables: list('Tofu, Olives, Dried Figs, Sauerkraut'),
  Fish: list('Salmon, Herring, Mussels, Crab'),
});
