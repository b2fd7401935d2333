// Node's web streams work on each other's internals, as in `pipeThrough` and `new Response(stream)`, which no proxy has.
// So the code gets a real stream, which passes each read or write on to the stand-in.

function readableOver(standIn: ReadableStream): ReadableStream {
  let reader: ReadableStreamDefaultReader | undefined;
  return new ReadableStream(
    {
      async pull(controller) {
        reader ??= standIn.getReader();
        const { done, value } = await reader.read();
        if (done) controller.close();
        else controller.enqueue(value);
      },
      cancel: (reason) => (reader ?? standIn).cancel(reason),
    },
    // Nothing is read before the code asks, so a stream that it only hands on stays whole.
    { highWaterMark: 0 },
  );
}

function writableOver(standIn: WritableStream): WritableStream {
  let known: WritableStreamDefaultWriter | undefined;
  const writer = (): WritableStreamDefaultWriter => {
    known ??= standIn.getWriter();
    return known;
  };
  return new WritableStream({
    write: (chunk) => writer().write(chunk),
    close: () => writer().close(),
    abort: (reason) => writer().abort(reason),
  });
}

/** The real stream for a stand-in whose nearest class, as a recording names it, is a web stream. */
export function webStreamOver(standIn: object, className: string | undefined): object | undefined {
  if (className === 'builtin:ReadableStream') return readableOver(standIn as ReadableStream);
  return className === 'builtin:WritableStream' ? writableOver(standIn as WritableStream) : undefined;
}
