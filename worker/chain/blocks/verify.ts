import type { Archive } from '../archive.ts'
import type { ChainConfig } from '../config.ts'
import { InvalidBlockError, InvalidTransactionError } from '../errors.ts'
import type { Engine } from '../evm/engine.ts'
import type { Transaction } from '../transaction.ts'
import { type Block, bodyRoots, decodeBlock } from './block.ts'
import { BlockBuilder, type SealedBlock } from './builder.ts'
import { blankHeader, type Header, hashHeader, headerFields } from './header.ts'

const minGasLimit = 5000n
const maxGasLimit = 2n ** 63n - 1n
const maxExtraDataBytes = 32

/** Reads a block from outside, and checks that its body is the one that its hash commits to. */
export async function readBlock(engine: Engine, bytes: Uint8Array): Promise<Block> {
  if (bytes.length > engine.maxBlockBytes) throw new InvalidBlockError('The block is too large.')
  const { header, withdrawals, transactions: raws } = decodeBlock(bytes)
  const transactions: Transaction[] = []
  const pacer = engine.pacer()
  for (const raw of raws) {
    await pacer.pauseIfDue()
    transactions.push(await blamingBlock(async () => engine.decodeTransaction(raw)))
  }
  expectFields(header, await bodyRoots({ transactions, withdrawals }, pacer))
  return { hash: hashHeader(header), header, transactions, withdrawals, edits: [] }
}

/** The rules that tie a header to its parent. */
export function checkHeader(
  engine: Engine,
  { risingTime }: ChainConfig,
  header: Header,
  parent: Header,
): void {
  const { sha3Uncles, difficulty, nonce } = blankHeader
  const number = parent.number + 1n
  expectFields(header, { number, sha3Uncles, difficulty, nonce, ...engine.feesAfter(parent) })

  const { timestamp, gasLimit, gasUsed, extraData } = header
  if (timestamp < parent.timestamp + (risingTime ? 1n : 0n))
    throw new InvalidBlockError(`The time ${timestamp} is too early after ${parent.timestamp}.`)
  const step = gasLimit > parent.gasLimit ? gasLimit - parent.gasLimit : parent.gasLimit - gasLimit
  if (step >= parent.gasLimit / 1024n || gasLimit < minGasLimit || gasLimit > maxGasLimit)
    throw new InvalidBlockError(`The gas limit cannot go from ${parent.gasLimit} to ${gasLimit}.`)
  if (gasUsed > gasLimit) throw new InvalidBlockError('The block uses more gas than its limit.')
  if (extraData.length > 2 + 2 * maxExtraDataBytes)
    throw new InvalidBlockError(`The extra data is over ${maxExtraDataBytes} bytes.`)
}

/** Executes a block on its parent's state, and checks that it comes to its own header. */
export async function executeBlock(
  engine: Engine,
  archive: Archive,
  block: Block,
): Promise<SealedBlock> {
  const sealed = await blamingBlock(async () => {
    const builder = await replay(engine, archive, block, block.transactions.length)
    return builder.seal(block.withdrawals)
  })
  expectFields(block.header, sealed.block.header)
  return sealed
}

/** Executes a block up to, and without, the transaction at `index`. */
export async function replay(
  engine: Engine,
  archive: Archive,
  block: Block,
  index: number,
): Promise<BlockBuilder> {
  const environment = archive.environment(block.header, await archive.parentOf(block))
  const builder = await BlockBuilder.begin(engine, environment, block.edits)
  for (const transaction of block.transactions.slice(0, index)) await builder.add(transaction)
  return builder
}

function expectFields(header: Header, expected: Partial<Header>): void {
  const field = headerFields.find((name) => name in expected && header[name] !== expected[name])
  if (field)
    throw new InvalidBlockError(
      `The header's ${field} is ${header[field]}, not ${expected[field]}.`,
    )
}

async function blamingBlock<result>(run: () => Promise<result>): Promise<result> {
  try {
    return await run()
  } catch (cause) {
    if (!(cause instanceof InvalidTransactionError)) throw cause
    throw new InvalidBlockError(`A transaction in the block is invalid: ${cause.message}`, {
      cause,
    })
  }
}
