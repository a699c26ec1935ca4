import type { Address, Hex } from 'viem'
import { toBytes, toHex, toQuantity } from '../chain/bytes.ts'
import type { Chain } from '../chain/chain.ts'
import { LimitError } from '../chain/errors.ts'
import { limits } from '../chain/limits.ts'
import type { StateEdit } from '../chain/state/edits.ts'
import { RpcError, rpcErrorCodes } from './errors.ts'
import { parseParameter } from './handler.ts'
import * as schemas from './schemas.ts'

const { address, data, fields, mapping, maybe, storage, uint64, uint256 } = schemas

const dumpSchema = fields({
  accounts: mapping(
    address,
    fields({
      nonce: maybe(uint64),
      balance: maybe(uint256),
      code: maybe(data),
      storage: maybe(storage),
    }),
  ),
})

/** Every account at the head, as gzipped JSON that anvil loads too. */
export async function dumpState(chain: Chain): Promise<Hex> {
  const accounts: Record<Address, unknown> = {}
  const { states } = chain.history.archive
  for await (const { address, nonce, balance, ...rest } of states.accounts(
    chain.head.header.stateRoot,
    chain.engine.pacer(),
  ))
    accounts[address] = { nonce: Number(nonce), balance: toQuantity(balance), ...rest }

  const json = JSON.stringify({ block: null, best_block_number: null, accounts })
  const gzipped = new Blob([json]).stream().pipeThrough(new CompressionStream('gzip'))
  return toHex(new Uint8Array(await new Response(gzipped).arrayBuffer()))
}

/** The accounts of a dump, ours or anvil's, gzipped or not. */
export async function readStateDump(dump: Hex): Promise<StateEdit[]> {
  const { accounts } = parseParameter('state', dumpSchema, await parseDump(dump))
  return schemas.entriesOf(accounts).map(([address, account]) => ({ address, ...account }))
}

async function parseDump(dump: Hex): Promise<unknown> {
  const bytes = new Blob([new Uint8Array(toBytes(dump))]).stream()
  const isGzipped = dump.startsWith('0x1f8b')
  const reader = (
    isGzipped ? bytes.pipeThrough(new DecompressionStream('gzip')) : bytes
  ).getReader()
  const decoder = new TextDecoder()
  try {
    let text = ''
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      text += decoder.decode(chunk.value, { stream: true })
      if (text.length > limits.stateDumpBytes)
        throw new LimitError(`The state is over the limit of ${limits.stateDumpBytes} bytes.`)
    }
    return JSON.parse(text)
  } catch (cause) {
    if (cause instanceof LimitError) throw cause
    const message = 'Invalid parameter "state": expected what anvil_dumpState returned.'
    throw new RpcError(rpcErrorCodes.invalidParams, message, { cause })
  }
}
