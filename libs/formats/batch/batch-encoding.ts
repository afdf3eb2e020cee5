import { isUtf8 } from 'node:buffer';
import { charsetIn, decodeText, evidentCharset, isTextType, mediaTypeIn } from '../http/content.js';

/** How a multipart batch was written as a whole, by a tool that took it for one text. */
export class BatchEncoding {
  /** One character for each byte, with ASCII as itself and LF in every line end. */
  readonly text: string;
  private readonly wasWide: boolean;
  private readonly hadBareCr: boolean;

  constructor(
    bytes: Buffer,
    private readonly contentType: string,
  ) {
    this.wasWide = (evidentCharset(bytes) ?? 'utf-8') !== 'utf-8';
    const narrow = this.wasWide ? Buffer.from(decodeText(bytes, undefined)) : bytes;
    const text = narrow.toString('latin1').replace(/^\xef\xbb\xbf/, '');
    this.hadBareCr = !text.includes('\n');
    this.text = this.hadBareCr ? text.replaceAll('\r', '\n') : text;
  }

  /** A URL of `text`, in UTF-8. */
  urlOf(piece: string): string {
    const bytes = Buffer.from(piece, 'latin1');
    return this.isInOwnCharset(bytes)
      ? Buffer.from(decodeText(bytes, this.contentType)).toString('latin1')
      : piece;
  }

  /** A body of `text`. `headers` are made to name the charset that it is in. */
  bodyOf(piece: string, headers: Map<string, string>): Buffer {
    const bytes = Buffer.from(this.hadBareCr ? piece.replaceAll('\n', '\r') : piece, 'latin1');
    const type = headers.get('content-type') ?? '';
    if (!isTextType(mediaTypeIn(type)) || headers.has('content-encoding')) return bytes;
    if (this.wasWide) headers.set('content-type', type.replace(/(?<=charset=)[^;]*/i, 'utf-8'));
    else if (charsetIn(type) === undefined && this.isInOwnCharset(bytes))
      headers.set('content-type', `${type};charset=${charsetIn(this.contentType) ?? ''}`);
    return bytes;
  }

  /** Some writers name a charset for the headers alone, so what is sound UTF-8 is taken for that. */
  private isInOwnCharset(bytes: Buffer): boolean {
    return /^(?!utf-?8$)[\w.:-]+$/i.test(charsetIn(this.contentType) ?? '') && !isUtf8(bytes);
  }
}
