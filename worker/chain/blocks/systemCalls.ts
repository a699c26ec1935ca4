import { sha256 } from '@noble/hashes/sha2.js'
import { concatBytes } from '@noble/hashes/utils.js'
import type { Address, Hash, Hex } from 'viem'
import { noBytes, toBigInt, toBytes, toHex } from '../bytes.ts'
import { InvalidBlockError } from '../errors.ts'
import type { Engine } from '../evm/engine.ts'
import type { Environment, Result } from '../evm/execution.ts'
import type { Log } from './receipt.ts'

const systemAddress = '0xfffffffffffffffffffffffffffffffffffffffe'
const beaconRoots = '0x000f3df6d732807ef1319fb7b8bb8522d0beac02'
const blockHistory = '0x0000f90827f1c53a10cb7a02335b175320002935'
const withdrawalQueue = '0x00000961ef480eb55e80d19ad83579a64c007002'
const consolidationQueue = '0x0000bbddc7ce488642fb579f8b00f3a590007251'
const depositContract = '0x00000000219ab540356cbb839cbe05303d7705fa'
const depositTopic = '0x649bbc62d0e31342afea4e5cd82d4049e7e1ee912fc0889aa790803be39038c5'

/** Offset and size of each `bytes` field of a deposit log (EIP-6110). */
const depositLayout = [
  [160, 48],
  [256, 32],
  [320, 8],
  [384, 96],
  [512, 8],
] as const

/** A system contract that a chain lacks is passed over. */
async function callSystem(
  engine: Engine,
  environment: Environment,
  to: Address,
  data: Hex,
): Promise<Result> {
  if ((await environment.state.code(to)).length === 0) return { error: undefined, output: noBytes }
  return engine.runSystemCall({ from: systemAddress, to, data }, environment)
}

/** The calls before a block's transactions: EIP-4788 and EIP-2935. */
export async function recordHistory(engine: Engine, environment: Environment): Promise<void> {
  const { parentBeaconBlockRoot, parentHash } = environment.header
  await callSystem(engine, environment, beaconRoots, parentBeaconBlockRoot)
  if (engine.hasEip(2935)) await callSystem(engine, environment, blockHistory, parentHash)
}

/** The calls after them, which give the header's `requestsHash` (EIP-7685). */
export async function collectRequests(
  engine: Engine,
  environment: Environment,
  logs: readonly Log[],
): Promise<Hash | undefined> {
  if (!engine.hasEip(7685)) return undefined
  const deposits = logs.filter(
    ({ address, topics }) => address === depositContract && topics[0] === depositTopic,
  )
  const requests: Uint8Array[] = [concatBytes(...deposits.flatMap(depositFields))]
  for (const queue of [withdrawalQueue, consolidationQueue] as const) {
    const { error, output } = await callSystem(engine, environment, queue, '0x')
    if (error) throw new InvalidBlockError(`The system call to ${queue} failed: ${error}.`)
    requests.push(output)
  }
  return hashRequests(requests)
}

/** `requests` holds the data of each request type, in order. */
export function hashRequests(requests: readonly Uint8Array[]): Hash {
  const hashes = requests.flatMap((data, type) =>
    data.length > 0 ? [sha256(concatBytes(Uint8Array.of(type), data))] : [],
  )
  return toHex(sha256(concatBytes(...hashes)))
}

function depositFields(log: Log): Uint8Array[] {
  const data = toBytes(log.data)
  const word = (at: number): number => Number(toBigInt(data.subarray(at, at + 32)))
  return depositLayout.map(([offset, size], index) => {
    if (data.length !== 576 || word(index * 32) !== offset || word(offset) !== size)
      throw new InvalidBlockError('A deposit log is malformed.')
    return data.subarray(offset + 32, offset + 32 + size)
  })
}
