import { checkAnswerLength } from '../answer-length.js';

const MOST_BYTES_PER_UNIT = 3;

/**
 * Gathers texts as UTF-8. Joined first, a long answer would be held in two bytes a character as soon as one needs
 * that, and be gone through twice more: for its length, and to encode it.
 */
export class Utf8Buffer {
  private buffer = Buffer.allocUnsafe(0);
  private length = 0;

  /** Makes room for about so many more bytes. */
  reserve(bytes: number): void {
    if (this.length + bytes <= this.buffer.length) return;
    const larger = Buffer.allocUnsafe(Math.max(this.length + bytes, 2 * this.length));
    this.buffer.copy(larger, 0, 0, this.length);
    this.buffer = larger;
  }

  add(text: string | Uint8Array): void {
    checkAnswerLength(this.length + text.length);
    if (typeof text === 'string') {
      this.reserve(MOST_BYTES_PER_UNIT * text.length);
      this.length += this.buffer.write(text, this.length);
    } else {
      this.reserve(text.length);
      this.buffer.set(text, this.length);
      this.length += text.length;
    }
  }

  addComma(): void {
    this.reserve(1);
    this.buffer[this.length++] = 0x2c;
  }

  get bytes(): Buffer {
    return this.buffer.subarray(0, this.length);
  }
}
