import { describeStall } from '../describeStall.ts'

/** What held up one step of a relayer. A failure is noted here, and the step goes on. */
export class Stalls {
  readonly #reasons = new Set<string>()

  list(): string[] {
    return [...this.#reasons]
  }

  add(reason: string): void {
    this.#reasons.add(reason)
  }

  /** Resolves `undefined` if `work` fails. `subject` is what the stall is about. */
  async guard<result>(subject: string, work: () => Promise<result>): Promise<result | undefined> {
    try {
      return await work()
    } catch (error) {
      this.add(`${subject}: ${describeStall(error)}`)
      return undefined
    }
  }
}
