import type { Hex } from 'viem'
import { jsonSize } from '../chain/answerSize.ts'
import { toBytes, toHex, toQuantity } from '../chain/bytes.ts'
import type { Chain } from '../chain/chain.ts'
import { LimitError } from '../chain/errors.ts'
import { limits } from '../chain/limits.ts'
import { checkStateSize, type StateEdit } from '../chain/state/edits.ts'
import { JsonTooLargeError, parseExactJson } from '../utils/exactJson.ts'
import { invalidParameter, parseParameter } from './handler.ts'
import * as schemas from './schemas.ts'

const { address, anObject, data, fields, mapping, maybe, storage, uint64, uint256 } = schemas

const [space, slash, backslash, letterU] = [0x20, 0x2f, 0x5c, 0x75]

const dumpSchema = fields(
  { accounts: anObject },
  // The rest of anvil's dump is its history, which a chain with blocks of its own cannot take.
  { inert: ['block', 'best_block_number', 'blocks', 'transactions', 'historical_states'] },
)

const accountsSchema = mapping(
  address,
  fields({
    nonce: maybe(uint64),
    balance: maybe(uint256),
    code: maybe(data),
    storage: maybe(storage),
  }),
)

/** Every account at the head, as gzipped JSON that anvil loads too. */
export async function dumpState({ history, head, engine }: Chain): Promise<Hex> {
  const accounts: string[] = []
  const stored = history.archive.states.accounts(head.header.stateRoot, engine.pacer())
  for await (const { address, nonce, balance, ...rest } of stored) {
    // anvil wants the nonce as a bare number, which JSON.stringify could round.
    const others = JSON.stringify({ balance: toQuantity(balance), ...rest }).slice(1)
    accounts.push(`"${address}":{"nonce":${nonce},${others}`)
  }
  const json = `{"block":null,"best_block_number":null,"accounts":{${accounts.join()}}}`
  const gzipped = new Blob([json]).stream().pipeThrough(new CompressionStream('gzip'))
  return toHex(new Uint8Array(await new Response(gzipped).arrayBuffer()))
}

/** The accounts of a dump, ours or anvil's, gzipped or not. */
export async function readStateDump(dump: Hex): Promise<StateEdit[]> {
  const given = parseParameter('state', dumpSchema, await parseDump(dump)).accounts
  if (jsonSize(given, limits.loadedStateBytes) > limits.loadedStateBytes)
    throw overLimit(`${limits.loadedStateBytes} bytes of accounts`)
  const accounts = parseParameter('state.accounts', accountsSchema, given)
  checkStateSize(Object.values(accounts).map((account) => account?.storage))
  return schemas.entriesOf(accounts).map(([address, account]) => ({ address, ...account }))
}

async function parseDump(dump: Hex): Promise<unknown> {
  const bytes = new Blob([new Uint8Array(toBytes(dump))]).stream()
  const isGzipped = dump.startsWith('0x1f8b')
  let size = 0
  let previous = 0
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      size += chunk.length
      if (size > limits.stateDumpBytes) return output.error()
      // One character past ASCII would double the text's memory, and no account holds any.
      for (let at = 0; at < chunk.length; at++) {
        const byte = chunk[at] ?? 0
        if (byte > 0x7f) chunk[at] = space
        else if (byte === letterU && previous === backslash) chunk[at] = slash
        previous = byte
      }
      output.enqueue(chunk)
    },
  })
  try {
    const unzipped = isGzipped ? bytes.pipeThrough(new DecompressionStream('gzip')) : bytes
    const text = await new Response(unzipped.pipeThrough(bounded)).text()
    return parseExactJson(text, limits.stateDumpValues).value
  } catch (cause) {
    if (size > limits.stateDumpBytes) throw overLimit(`${limits.stateDumpBytes} bytes`)
    if (cause instanceof JsonTooLargeError) throw overLimit(`${limits.stateDumpValues} values`)
    throw invalidParameter('state', 'expected what anvil_dumpState returned', cause)
  }
}

function overLimit(limit: string): LimitError {
  return new LimitError(`The state is over the limit of ${limit}.`)
}
