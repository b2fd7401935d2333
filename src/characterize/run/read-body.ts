// Reads the content of a Blob, a Request, a Response or a stream, and leaves it whole for whoever reads it next.
import { Buffer } from 'node:buffer';
import type { Readable } from 'node:stream';
import { ownKeys } from '../../base/builtins';
import { tagOf } from '../../base/reflection';
import { LIMITS } from '../values/limits';
import { hasNodeInternals } from '../values/shape';
import { withFixedBoundary } from '../values/views';

/** An endless stream is read only this far. */
const MOST_CHUNKS = 10_000;
const MOST_BYTES = LIMITS.bytes / 2;

/** The reading of one body. */
export class BodyReading {
  /** 'abandoned': it is too long, or someone else has begun to read it. */
  state: 'reading' | 'ended' | 'abandoned' = 'reading';
  /** Brings `state` up to date, for a source that tells nobody when it has ended. */
  poll: () => void = () => {};
  chunks: unknown[] = [];
  private error: unknown;
  private bytes = 0;

  add(chunk: unknown): void {
    this.bytes += ArrayBuffer.isView(chunk) ? chunk.byteLength : 0;
    if (this.chunks.push(chunk) > MOST_CHUNKS || this.bytes > MOST_BYTES) this.state = 'abandoned';
  }

  end(error?: unknown): void {
    if (this.state !== 'reading') return;
    this.state = 'ended';
    this.error = error;
  }

  /** Text and bytes are joined, so it does not matter where the chunks were cut. */
  content(): unknown {
    const { chunks, error } = this;
    const isBytes = chunks.every((chunk) => typeof chunk === 'string' || tagOf(chunk) === 'Uint8Array');
    const bytes = isBytes && Buffer.concat(chunks.map((chunk) => Buffer.from(chunk as string)));
    const data = bytes ? Buffer.from(withFixedBoundary(bytes.toString('latin1')), 'latin1') : chunks;
    return error === undefined ? data : { data, error };
  }
}

// Some versions of Node cancel the body of a Response once its clone is collected.
const clones = new WeakMap<object, object>();

async function readCopy(copy: AsyncIterable<unknown>, reading: BodyReading): Promise<void> {
  for await (const chunk of copy) {
    reading.add(chunk);
    if (reading.state !== 'reading') return;
  }
}

/** `tee` would lock the stream for good. So it is read here, and its methods are led to a second one with the same chunks. */
async function readWebStream(stream: ReadableStream, reading: BodyReading): Promise<void> {
  const reader = stream.getReader();
  let controller!: ReadableStreamDefaultController;
  let isOver = false;
  const passOn = async (): Promise<unknown[]> => {
    const { done, value } = await reader.read();
    if (!isOver && done) controller.close();
    else if (!isOver) controller.enqueue(value);
    isOver ||= done;
    return done ? [] : [value];
  };
  const readAhead = async (): Promise<void> => {
    while (!isOver && reading.state === 'reading') for (const chunk of await passOn()) reading.add(chunk);
  };
  const source: UnderlyingSource = {
    start(given) {
      controller = given as ReadableStreamDefaultController;
    },
    pull: () => ahead.then(async () => void (isOver || (await passOn()))),
    cancel(reason) {
      isOver = true;
      if (reading.state === 'reading') reading.state = 'abandoned';
      return reader.cancel(reason);
    },
  };
  const second = new ReadableStream(source, { highWaterMark: 0 });
  for (const key of ownKeys(ReadableStream.prototype).filter((name) => name !== 'constructor')) {
    const get = (): unknown => {
      const member = Reflect.get(second, key);
      return typeof member === 'function' ? member.bind(second) : member;
    };
    Reflect.defineProperty(stream, key, { get, configurable: true });
  }
  const ahead = readAhead();
  return ahead;
}

type UnderlyingSource = NonNullable<ConstructorParameters<typeof ReadableStream<unknown>>[0]>;

/** The fields by which a stream of Node's is made to fill its buffer. It has no public way to be read ahead. */
type Buffered = Readable & {
  _readableState: { highWaterMark: number; ended: boolean };
  readableBuffer: Iterable<unknown>;
};

/** A socket is left alone: it is a connection, and has no body. */
export function isNodeReadable(value: object): value is Buffered {
  return (
    hasNodeInternals(value) && '_readableState' in value && (!('_writableState' in value) || '_transform' in value)
  );
}

const isUntouched = (stream: Readable): boolean => !stream.readableDidRead && stream.readableFlowing === null;

/** Lets the whole content gather in the stream's own buffer, where it stays. */
function readNodeStream(stream: Buffered, reading: BodyReading): void {
  const state = stream._readableState;
  const { highWaterMark } = state;
  const ignore = (): void => {};
  reading.poll = () => {
    if (!isUntouched(stream) || stream.readableLength >= state.highWaterMark) reading.state = 'abandoned';
    if (reading.state === 'reading' && !state.ended && !stream.destroyed) return;
    reading.chunks = [...stream.readableBuffer];
    reading.end(stream.errored ?? undefined);
    state.highWaterMark = highWaterMark;
    stream.off('error', ignore);
  };
  state.highWaterMark = stream.readableObjectMode ? MOST_CHUNKS : MOST_BYTES;
  // The stream keeps its error for its reader, who has had no chance to listen yet.
  stream.on('error', ignore);
  if (!state.ended) stream.read(0);
}

/** Starts to read the body of `value`. Gives nothing if it has none that could still be read. */
export function readBody(value: object): BodyReading | undefined {
  const reading = new BodyReading();
  const tag = tagOf(value);
  let work: Promise<void> | undefined;
  if (isNodeReadable(value)) {
    if (!isUntouched(value)) return undefined;
    readNodeStream(value, reading);
  } else if (tag === 'Blob' || tag === 'File') {
    work = (value as Blob).arrayBuffer().then((bytes) => reading.add(Buffer.from(bytes)));
  } else if (tag === 'ReadableStream') {
    if ((value as ReadableStream).locked) return undefined;
    work = readWebStream(value as ReadableStream, reading);
  } else {
    const message = value as Response;
    if (!message.body || message.bodyUsed || message.body.locked) return undefined;
    const clone = message.clone();
    clones.set(message, clone);
    work = readCopy(clone.body as AsyncIterable<unknown>, reading);
  }
  work?.then(
    () => reading.end(),
    (error) => reading.end(error),
  );
  return reading;
}

export function hasBody(value: object): boolean {
  return /^(Blob|File|ReadableStream|Request|Response)$/.test(tagOf(value)) || isNodeReadable(value);
}
