import { checkAnswerLength } from '../answer-length.js';

const MOST_BYTES_PER_UNIT = 3;
const COMMA = 0x2c;

/** Texts are joined up to this length, since to encode each by itself costs more. */
const LONGEST_TEXT = 8000;

/**
 * Gathers the parts of a body. Joined whole, a long one would be held in two bytes a character as soon as one needs
 * that, and be gone through twice more: for its length, and to encode it.
 */
export class AnswerBody {
  private buffer: Buffer | undefined;
  private length = 0;
  private text = '';

  /** `expected` is the number of bytes that will come as such. */
  constructor(private readonly expected: number) {}

  add(text: string, isAfterComma = false): void {
    this.text += isAfterComma ? `,${text}` : text;
    if (this.text.length > LONGEST_TEXT) this.encode();
  }

  /** Takes a byte from each character. */
  addBytes(bytes: string, isAfterComma: boolean): void {
    if (this.text !== '') this.encode();
    checkAnswerLength(this.length + bytes.length);
    const buffer = this.withRoomFor(bytes.length + 1);
    if (isAfterComma) buffer[this.length++] = COMMA;
    this.length += buffer.write(bytes, this.length, 'latin1');
  }

  /** A short one stays a string, which leaves with its head in one write. */
  finish(): string | Buffer {
    return this.buffer ? this.encode().subarray(0, this.length) : this.text;
  }

  private encode(): Buffer {
    const { text } = this;
    checkAnswerLength(this.length + text.length);
    const buffer = this.withRoomFor(MOST_BYTES_PER_UNIT * text.length);
    this.length += buffer.write(text, this.length);
    this.text = '';
    return buffer;
  }

  private withRoomFor(bytes: number): Buffer {
    const { buffer, length } = this;
    if (buffer && length + bytes <= buffer.length) return buffer;
    const larger = Buffer.allocUnsafe(Math.max(length + bytes + (buffer ? 0 : this.expected), 2 * length));
    buffer?.copy(larger, 0, 0, length);
    return (this.buffer = larger);
  }
}
