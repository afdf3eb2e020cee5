import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { StreamableFile } from '@nestjs/common';
import type { Segment } from '../../query/index.js';

/** What the app's own handler for a stream has returned: bytes, a `Readable`, or a `StreamableFile` with its type. */
export class StreamResult {
  private mediaType: string | undefined;

  async take(value: unknown): Promise<unknown> {
    if (!(value instanceof StreamableFile)) return value instanceof Readable ? buffer(value) : value;
    this.mediaType = value.options.type;
    return buffer(value.getStream());
  }

  /** The path, with the media type that the handler has named in place of the model's. */
  typed(path: readonly Segment[]): readonly Segment[] {
    const { mediaType } = this;
    if (mediaType === undefined) return path;
    return path.map((segment) =>
      segment.kind === 'stream' ? { ...segment, stream: { ...segment.stream, mediaType } } : segment,
    );
  }
}
