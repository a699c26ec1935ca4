import { LimitError } from './errors.ts'
import { limits } from './limits.ts'

/** About the length of a value as JSON. It stops once past `most`, so that a cycle ends too. */
export function jsonSize(root: unknown, most: number): number {
  let size = 0
  for (const unvisited = [root]; unvisited.length > 0 && size <= most; ) {
    const value = unvisited.pop()
    if (typeof value === 'string') size += value.length
    else if (ArrayBuffer.isView(value)) size += value.byteLength * 16
    else if (Array.isArray(value) && value.length * 16 > most) return Infinity
    else if (typeof value === 'object' && value !== null)
      for (const [key, item] of Object.entries(value)) {
        size += key.length + 16
        unvisited.push(item)
      }
  }
  return size
}

/** Counts the parts of an answer as they are made, and refuses before they fill the memory. */
export class AnswerSize {
  readonly #advice: string
  #bytes = 0

  constructor(advice: string) {
    this.#advice = advice
  }

  add<part>(part: part): part {
    this.addBytes(jsonSize(part, limits.answerBytes))
    return part
  }

  addBytes(bytes: number): void {
    this.#bytes += bytes
    if (this.#bytes > limits.answerBytes)
      throw new LimitError(
        `The answer is over the size limit of ${limits.answerBytes} bytes. ${this.#advice}`,
      )
  }
}
