import { parseXml } from '@rgrove/parse-xml';
import { isIdentifier } from '../../edm/index.js';
import { fromXmlName, xmlName } from './xml-names.js';

it('makes an XML name of every identifier, and reads it back', () => {
  const all = Array.from({ length: 0x110000 }, (_, code) => String.fromCodePoint(code));
  const names = [...all, ...all.map((one) => `a${one}`), '_x0041_', '_x005F_x0041_'].filter(isIdentifier);
  const { root } = parseXml(`<a>${names.map((name) => `<${xmlName(name)}/>`).join('')}</a>`);
  const read = root!.children.map((child: any) => fromXmlName(child.name));
  expect(names.filter((name, i) => name !== read[i])).toEqual([]);
});
