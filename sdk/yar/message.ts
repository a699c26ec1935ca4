import { type Hash, isAddressEqual, type Log, parseEventLogs, type TransactionReceipt } from 'viem'
import { getLogs } from 'viem/actions'
import { readLogs } from '../actions/readLogs.ts'
import { findContractAddress } from '../clients/chain.ts'
import type { ChainClient } from '../clients/clients.ts'
import { yarRequestCoreAbi } from '../contracts/generated/yar.ts'
import type { BlockRange } from '../protocol/blockRanges.ts'
import type { MessageBase } from '../protocol/types.ts'
import { NoYarTxError } from './errors.ts'
import { hashYarTx, type YarTx } from './yarTx.ts'

export type YarMessage = MessageBase<'yar'> & {
  yarTx: YarTx
  /** Whether the hub charges an allowance: another pays, and did not approve this very YarTX. */
  needsAllowance: boolean
}

/** The messages in a chain's logs. Only its own YarRequest counts: anyone can emit a `Send`. */
export function parseYarMessages({ chain }: ChainClient, allLogs: Log[]): YarMessage[] {
  const request = findContractAddress(chain, 'yarRequest')
  const logs = allLogs.filter(({ address }) => request && isAddressEqual(address, request))
  // viem hashes the whole ABI before it looks at the logs.
  if (logs.length === 0) return []
  const approvals = parseEventLogs({ abi: yarRequestCoreAbi, eventName: 'SendApproved', logs })
  const approvedIds = new Set<Hash>(approvals.map(({ args }) => args.id))
  const sends = parseEventLogs({ abi: yarRequestCoreAbi, eventName: 'Send', logs })
  return sends.map(({ args: { yarTx }, transactionHash }) => {
    const id = hashYarTx(yarTx)
    const needsAllowance = yarTx.payer !== yarTx.sender && !approvedIds.has(id)
    return { protocol: 'yar', id, sourceChainId: chain.id, transactionHash, yarTx, needsAllowance }
  })
}

export async function readRequestLogs(
  client: ChainClient,
  range: BlockRange,
): Promise<Log<bigint, number, false>[]> {
  const address = findContractAddress(client.chain, 'yarRequest')
  return address ? readLogs(client, range, (part) => getLogs(client, { address, ...part })) : []
}

/** The message that a transaction sent for `expected`: the last one between its two ends. */
export function getSentMessage(
  client: ChainClient,
  { logs }: TransactionReceipt,
  expected: YarTx,
): YarMessage {
  const message = parseYarMessages(client, logs).findLast(
    ({ yarTx }) =>
      yarTx.sender === expected.sender && yarTx.targetChainId === expected.targetChainId,
  )
  if (!message) throw new NoYarTxError(expected.sender, 'send')
  return message
}
