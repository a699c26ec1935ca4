import * as v from 'valibot'
import type { Address } from 'viem'
import type { Engine } from '../chain/evm/engine.ts'
import type { Environment } from '../chain/evm/execution.ts'
import { applyEdits } from '../chain/state/edits.ts'
import { RpcError, rpcErrorCodes, simulationErrorCodes } from './errors.ts'
import * as schemas from './schemas.ts'

const { address, data, fee, fields, list, mapping, maybe, storage, uint64, uint256, word } = schemas

export const stateOverrides = mapping(
  address,
  v.pipe(
    fields({
      balance: maybe(uint256),
      nonce: maybe(uint64),
      code: maybe(data),
      state: maybe(storage),
      stateDiff: maybe(storage),
      movePrecompileToAddress: maybe(address),
    }),
    v.check(
      ({ state, stateDiff }) => !state || !stateDiff,
      'give "state" or "stateDiff", not both',
    ),
  ),
)

const headerOverrides = {
  number: maybe(schemas.seconds),
  time: maybe(uint64),
  gasLimit: maybe(schemas.unsigned(63n)),
  feeRecipient: maybe(address),
  prevRandao: maybe(word),
  difficulty: maybe(uint256),
  baseFeePerGas: maybe(fee),
  blobBaseFee: maybe(fee),
  blockHash: maybe(
    mapping(v.pipe(v.string(), v.digits('expected a block number in decimal')), schemas.hash),
  ),
}

const aliases = {
  blockNumber: 'number',
  timestamp: 'time',
  coinbase: 'feeRecipient',
  random: 'prevRandao',
  baseFee: 'baseFeePerGas',
  parentBeaconBlockRoot: 'beaconRoot',
} as const

const needsBlock = 'only eth_simulateV1 applies it'

/** For a call, which runs in no block of its own. */
const blockOverrides = fields(
  {
    ...headerOverrides,
    beaconRoot: schemas.refused(needsBlock),
    withdrawals: maybe(list(v.never(needsBlock))),
  },
  { aliases },
)

export const callOverrides = {
  stateOverrides: maybe(stateOverrides),
  blockOverrides: maybe(blockOverrides),
}

export const simulatedBlockOverrides = fields(
  {
    ...headerOverrides,
    beaconRoot: maybe(schemas.hash),
    withdrawals: maybe(
      list(fields({ index: uint64, validatorIndex: uint64, address, amount: uint64 })),
    ),
  },
  { aliases },
)

export type BlockOverrides = v.InferOutput<typeof simulatedBlockOverrides>

export type Overrides = {
  stateOverrides?: v.InferOutput<typeof stateOverrides> | undefined
  blockOverrides?: BlockOverrides | undefined
}

/** Changes the environment's state, and returns it with the rest of the overrides. */
export async function applyOverrides(
  engine: Engine,
  environment: Environment,
  { stateOverrides = {}, blockOverrides = {} }: Overrides,
): Promise<Environment> {
  const precompileMoves = new Map<Address, Address | undefined>()
  for (const [address, account] of schemas.entriesOf(stateOverrides)) {
    const { state, stateDiff, movePrecompileToAddress: target, ...edit } = account
    if (target) checkMove(engine, address, target)
    if (engine.isPrecompile(address) && (target || edit.code)) precompileMoves.set(address, target)
    await applyEdits(environment.state, [
      { ...edit, address, clearStorage: state !== undefined, storage: state ?? stateDiff },
    ])
  }
  return { ...overrideBlock(environment, blockOverrides), precompileMoves }
}

function checkMove(engine: Engine, from: Address, to: Address): void {
  if (!engine.isPrecompile(from))
    throw new RpcError(rpcErrorCodes.invalidInput, `account ${from} is not a precompile`)
  if (from === to)
    throw new RpcError(
      simulationErrorCodes.movedToItself,
      `The precompile ${from} moves to itself.`,
    )
}

function overrideBlock(environment: Environment, overrides: BlockOverrides): Environment {
  const { header } = environment
  return {
    ...environment,
    header: {
      ...header,
      number: overrides.number ?? header.number,
      timestamp: overrides.time ?? header.timestamp,
      gasLimit: overrides.gasLimit ?? header.gasLimit,
      miner: overrides.feeRecipient ?? header.miner,
      mixHash: overrides.prevRandao ?? header.mixHash,
      difficulty: overrides.difficulty ?? header.difficulty,
      baseFeePerGas: overrides.baseFeePerGas ?? header.baseFeePerGas,
      parentBeaconBlockRoot: overrides.beaconRoot ?? header.parentBeaconBlockRoot,
      // The library refuses a header that uses more than its limit.
      ...(overrides.gasLimit !== undefined && { gasUsed: 0n }),
    },
    blobBaseFee: overrides.blobBaseFee,
    blockHash: async (number) =>
      overrides.blockHash?.[String(number)] ?? environment.blockHash(number),
  }
}
