import * as v from 'valibot'
import type { Value } from './values.ts'

export type Environment = Readonly<Record<string, string | undefined>>

type Entries = Record<string, unknown>

function isTable(input: unknown): input is Entries {
  return (
    typeof input === 'object' && input !== null && !Array.isArray(input) && !(input instanceof Date)
  )
}

/** One TOML table. It notes each fault and reads on, and knows which keys nobody asked for. */
export class Table {
  /** Shared by all tables of a file. */
  readonly faults: string[]
  /** Shared too. Each tells of a reading that the user may not expect. */
  readonly notices: string[]
  readonly #entries: ReadonlyMap<string, unknown>
  readonly #path: string
  readonly #environment: Environment
  readonly #read = new Map<string, Table | undefined>()

  constructor(
    entries: Entries,
    environment: Environment,
    path = '',
    faults: string[] = [],
    notices: string[] = [],
  ) {
    this.#entries = new Map(Object.entries(entries))
    this.#environment = environment
    this.#path = path
    this.faults = faults
    this.notices = notices
  }

  has(key: string): boolean {
    return this.#entries.has(key)
  }

  /** The keys that hold tables. */
  tableKeys(): string[] {
    return [...this.#entries].filter(([, entry]) => isTable(entry)).map(([key]) => key)
  }

  /** An empty one if the file has none. */
  table(key: string): Table {
    const entry = this.#entries.get(key) ?? {}
    if (!isTable(entry)) this.fault(key, 'expected a table')
    const entries = isTable(entry) ? entry : {}
    const table = new Table(
      entries,
      this.#environment,
      `${this.#name(key)}.`,
      this.faults,
      this.notices,
    )
    this.#read.set(key, table)
    return table
  }

  optional<output>(key: string, { schema, expected }: Value<output>): output | undefined {
    if (!this.has(key)) return undefined
    this.#read.set(key, undefined)
    const unset: string[] = []
    const input = this.#expand(this.#entries.get(key), unset)
    const parsed = v.safeParse(schema, input, { abortPipeEarly: true })
    if (unset.length > 0) this.fault(key, `expected the environment variable ${unset[0]} to be set`)
    else if (parsed.success) return parsed.output
    else if (
      typeof input === 'string' &&
      /^([\d.]+|true|false)$/.test(input) &&
      [1, true].some((one) => v.is(schema, one))
    )
      this.fault(key, `expected ${expected}, without quotes`)
    else this.fault(key, `expected ${expected}`)
    return undefined
  }

  required<output>(key: string, value: Value<output>): output | undefined {
    if (!this.has(key)) this.fault(key, `missing; expected ${value.expected}`)
    return this.optional(key, value)
  }

  fault(key: string, problem: string): void {
    this.faults.push(`${this.#name(key)}: ${problem}`)
  }

  notice(key: string, text: string): void {
    this.notices.push(`${this.#name(key)}: ${text}`)
  }

  /** The full names of the keys that were not read, here and below. */
  unread(): string[] {
    return [...this.#entries.keys()].flatMap((key) =>
      this.#read.has(key) ? (this.#read.get(key)?.unread() ?? []) : this.#name(key),
    )
  }

  /** Leaves a whole table unread after all. */
  skip(key: string): void {
    this.#read.delete(key)
  }

  #name(key: string): string {
    // A private key that was pasted in the wrong place.
    if (/[0-9a-f]{20}|:\/\//i.test(key)) return `${this.#path}(a name that may be secret)`
    return this.#path + (/^[\w-]+$/.test(key) ? key : JSON.stringify(key))
  }

  #expand(input: unknown, unset: string[]): unknown {
    if (Array.isArray(input)) return input.map((item) => this.#expand(item, unset))
    if (typeof input !== 'string') return input
    return input.replace(/\$\{([a-z_]\w{0,62})\}/gi, (_, name: string) => {
      const found = this.#environment[name]
      if (typeof found === 'string' && found !== '') return found
      unset.push(name)
      return ''
    })
  }
}
