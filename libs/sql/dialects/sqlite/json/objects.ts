import { memoized } from '../../../../edm/index.js';
import { checkAnswerLength } from '../../../../formats/index.js';
import { MARKS, type BuiltMember, type Copy, type Spelling } from '../../../json/json-text.js';

const OPEN = 0x5b;
const CLOSE = 0x5d;
const COMMA = 0x2c;
const END_OF_OBJECT = 0x7d;
const NULL_START = 0x6e;
const NULL = Buffer.from('null').readUInt32BE();

/** The most by which a spelling makes a value longer, with what follows it. */
const SLACK = 32;

interface Member {
  /** What stands before the value, in words of four bytes. The last may be filled up. */
  readonly label: readonly number[];
  readonly labelLength: number;
  readonly spelling: Spelling | undefined;
  readonly isCollection: boolean;
  readonly members: readonly Member[];
}

function labelled(members: readonly BuiltMember[]): Member[] {
  return members.map((member, i) => {
    const label = `${i === 0 ? '{' : ','}"${member.name}":`;
    const [bytes, labelLength] = [Buffer.from(`${label}   `), Buffer.byteLength(label)];
    return {
      label: Array.from({ length: bytes.length >> 2 }, (_, word) => bytes.readInt32BE(4 * word)),
      labelLength,
      spelling: member.kind === 'value' ? member.spelling : undefined,
      isCollection: member.kind === 'collection',
      members: member.kind === 'value' ? [] : labelled(member.members),
    };
  });
}

const layoutOf = memoized(labelled);

/** Makes objects of the arrays that SQLite has written. Gives `undefined` at anything that does not fit them. */
export function objectsFromArrays(input: Buffer, members: readonly BuiltMember[]): Buffer | undefined {
  const copy = new ObjectCopy(input);
  const isWhole = copy.objects(layoutOf(members), MARKS.rowEnd) && copy.read === input.length;
  return isWhole ? copy.output.subarray(0, copy.written) : undefined;
}

/** Enough for most pages. A copy is made in one go, so all can share it. */
const WORKSPACE = Buffer.allocUnsafeSlow(2 ** 20);

class ObjectCopy implements Copy {
  output = WORKSPACE;
  read = 0;
  written = 0;
  private words = wordsOf(WORKSPACE);

  constructor(readonly input: Buffer) {}

  objects(members: readonly Member[], separator: number): boolean {
    do if (!this.object(members)) return false;
    while (this.pass(separator));
    return true;
  }

  private object(members: readonly Member[]): boolean {
    const { input } = this;
    if (input[this.read++] !== OPEN) return false;
    let isInArray = true;

    for (const member of members) {
      const { spelling } = member;
      this.label(member);
      if (spelling) {
        if (input[this.read] === CLOSE) this.read++;
        if (input[this.read] === COMMA || input[this.read] === OPEN) this.read++;
        if (!this.passNull() && !spelling(this)) return false;
        if (input[this.read] !== COMMA && input[this.read] !== CLOSE) return false;
      } else {
        if (isInArray && input[this.read++] !== CLOSE) return false;
        if (!(member.isCollection ? this.list(member.members) : this.single(member.members))) return false;
      }
      isInArray = spelling !== undefined;
    }

    this.output[this.written++] = END_OF_OBJECT;
    return !isInArray || input[this.read++] === CLOSE;
  }

  private single(members: readonly Member[]): boolean {
    return this.passNull() || this.object(members);
  }

  private list(members: readonly Member[]): boolean {
    return this.pass(OPEN) && (this.pass(CLOSE) || (this.objects(members, COMMA) && this.pass(CLOSE)));
  }

  private label({ label, labelLength }: Member): void {
    const needed = this.written + labelLength + SLACK + this.input.length - this.read;
    if (needed > this.output.length) this.grow(needed);
    const { words, written } = this;
    for (let i = 0; i < label.length; i++) words.setInt32(written + 4 * i, label[i] as number);
    this.written += labelLength;
  }

  private pass(byte: number): boolean {
    if (this.input[this.read] !== byte) return false;
    this.output[this.written++] = byte;
    this.read++;
    return true;
  }

  private passNull(): boolean {
    if (this.input[this.read] !== NULL_START) return false;
    this.words.setUint32(this.written, NULL);
    this.read += 4;
    this.written += 4;
    return true;
  }

  private grow(needed: number): void {
    checkAnswerLength(this.written);
    const larger = Buffer.allocUnsafe(2 * needed);
    this.output.copy(larger, 0, 0, this.written);
    this.output = larger;
    this.words = wordsOf(larger);
  }
}

function wordsOf({ buffer, byteOffset, length }: Buffer): DataView {
  return new DataView(buffer, byteOffset, length);
}
