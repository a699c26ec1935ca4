/** A stream inflates all of a piece at once, to as much as a thousand times its size. */
const pieceBytes = 16 * 1024

/** Reads what `zipped` holds, in order, and inflates little more than it is asked for. */
export class GzipReader {
  readonly #chunks: ReadableStreamDefaultReader<Uint8Array>
  #chunk: Uint8Array = new Uint8Array()
  #offset = 0

  constructor(zipped: Uint8Array) {
    let start = 0
    const pieces = new ReadableStream<BufferSource>({
      pull(controller) {
        if (start >= zipped.length) return controller.close()
        controller.enqueue(zipped.subarray(start, start + pieceBytes) as BufferSource)
        start += pieceBytes
      },
    })
    this.#chunks = pieces.pipeThrough(new DecompressionStream('gzip')).getReader()
  }

  async hasMore(): Promise<boolean> {
    while (this.#offset === this.#chunk.length) {
      const { done, value } = await this.#chunks.read()
      if (done) return false
      this.#chunk = value
      this.#offset = 0
    }
    return true
  }

  async read(length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(length)
    await this.#advance(length, bytes)
    return bytes
  }

  skip(length: number): Promise<void> {
    return this.#advance(length)
  }

  async #advance(length: number, into?: Uint8Array): Promise<void> {
    for (let done = 0; done < length; ) {
      if (this.#offset === this.#chunk.length && !(await this.hasMore()))
        throw new RangeError('A field runs past the end.')
      const end = Math.min(this.#chunk.length, this.#offset + length - done)
      into?.set(this.#chunk.subarray(this.#offset, end), done)
      done += end - this.#offset
      this.#offset = end
    }
  }
}
