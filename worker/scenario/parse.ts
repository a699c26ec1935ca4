import { parseEther } from 'viem'
import { decodeText } from './decode.ts'
import { ScenarioError } from './errors.ts'
import { assertWithin } from './limits.ts'

const faults = ['root', 'gas', 'time', 'overdraft'] as const
export type Fault = (typeof faults)[number]

/** Amounts are in wei. */
type Command =
  | { verb: 'chain'; parent: string; blocks: string[] }
  | { verb: 'send'; blocks: string[] }
  | { verb: 'transfer'; block: string; from: string; to: string; amount: bigint }
  | { verb: 'invalid'; block: string; fault: Fault }
  | { verb: 'top'; block: string }
  | { verb: 'balance'; account: string; amount: bigint }
  | { verb: 'pool'; count: number }

export type Step = Command & { line: number }

const usages = {
  chain: 'chain PARENT BLOCK...',
  send: 'send BLOCK...',
  transfer: 'transfer BLOCK FROM TO AMOUNT',
  invalid: `invalid BLOCK [${faults.join('|')}]`,
  top: 'top BLOCK',
  balance: 'balance ACCOUNT AMOUNT',
  pool: 'pool COUNT',
}

/** Shows a word safely, whatever it holds. */
function quote(word: string): string {
  const escaped = JSON.stringify(word.slice(0, 40))
  return escaped.replace(/\p{C}/gu, (hidden) => `\\u{${hidden.codePointAt(0)?.toString(16)}}`)
}

/** The words after a verb, taken one by one. */
class Arguments {
  readonly #line: number
  readonly #usage: string
  readonly #words: string[]

  constructor(line: number, usage: string, words: string[]) {
    this.#line = line
    this.#usage = usage
    this.#words = words.toReversed()
  }

  name(): string {
    return this.#take(/^[\p{L}\p{M}\p{N}_.'-]+$/u, 'a name of letters and digits')
  }

  names(): string[] {
    const names = [this.name()]
    while (this.#words.length > 0) names.push(this.name())
    return names
  }

  amount(): bigint {
    return parseEther(this.#take(/^\d{1,30}(\.\d{1,18})?$/, 'an amount of coin, such as 2 or 0.5'))
  }

  count(): number {
    return Number(this.#take(/^\d{1,9}$/, 'a whole number'))
  }

  fault(): Fault {
    const word = this.#words.pop() ?? 'root'
    const fault = faults.find((known) => known === word.toLowerCase())
    return fault ?? this.#fail(`${quote(word)} is not a way to be invalid`)
  }

  end(): void {
    const extra = this.#words.pop()
    if (extra !== undefined) this.#fail(`${quote(extra)} is one word too many`)
  }

  #take(pattern: RegExp, expected: string): string {
    const word = this.#words.pop() ?? this.#fail('a word is missing')
    if (word.includes('\ufffd')) this.#fail(`${quote(word)} is not UTF-8 or UTF-16 text`)
    return pattern.test(word) ? word : this.#fail(`${quote(word)} is not ${expected}`)
  }

  #fail(problem: string): never {
    throw new ScenarioError(this.#line, `${problem}. Write: ${this.#usage}`)
  }
}

function readCommand(verb: Command['verb'], words: Arguments): Command {
  switch (verb) {
    case 'chain':
      return { verb, parent: words.name(), blocks: words.names() }
    case 'send':
      return { verb, blocks: words.names() }
    case 'transfer':
      return {
        verb,
        block: words.name(),
        from: words.name(),
        to: words.name(),
        amount: words.amount(),
      }
    case 'invalid':
      return { verb, block: words.name(), fault: words.fault() }
    case 'top':
      return { verb, block: words.name() }
    case 'balance':
      return { verb, account: words.name(), amount: words.amount() }
    case 'pool':
      return { verb, count: words.count() }
  }
}

function isVerb(word: string): word is Command['verb'] {
  return Object.hasOwn(usages, word)
}

export function parseScenario(source: string | Uint8Array): Step[] {
  const text = typeof source === 'string' ? source : decodeText(source)
  assertWithin(1, 'characters', text.length)
  // Some editors end a file with Ctrl-Z, and some tools double the CR of a CRLF.
  const lines = text.replace(/\cZ$/, '').split(/\r{0,2}\n|[\r\u0085\u2028\u2029]/)

  return lines.flatMap((content, index) => {
    const line = index + 1
    const [code = ''] = content.split('#', 1)
    const [first, ...rest] = (code.replace(/\p{Cf}/gu, '').match(/\S+/g) ?? []).map((word) => {
      // Checked first, since putting many accents in order takes the square of their number.
      assertWithin(line, 'characters in a word', word.length)
      return word.normalize()
    })
    if (first === undefined) return []

    const verb = first.toLowerCase()
    if (!isVerb(verb)) {
      const known = Object.keys(usages).join(', ')
      throw new ScenarioError(line, `${quote(first)} is not a verb. The verbs are ${known}.`)
    }
    const words = new Arguments(line, usages[verb], rest)
    const command = readCommand(verb, words)
    words.end()
    return [{ ...command, line }]
  })
}
