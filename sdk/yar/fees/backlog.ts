import { type Address, isAddressEqual, parseEventLogs } from 'viem'
import { getBlockNumber, getTransaction } from 'viem/actions'
import type { ChainClient, Clients } from '../../clients/clients.ts'
import { yarRequestCoreAbi } from '../../contracts/generated/yar.ts'
import { blockRanges } from '../../protocol/blockRanges.ts'
import { coinOf, convert, feeCurrencyOf } from '../../protocol/currency.ts'
import { excess } from '../../utils/bigints.ts'
import {
  findDestination,
  getHubClient,
  hubStatus,
  isCredited,
  readHubRecord,
} from '../contracts.ts'
import { depositIdOf } from '../depositId.ts'
import { parseYarMessages, readRequestLogs, type YarMessage } from '../message.ts'
import type { Claim } from './claims.ts'
import { estimateYarTx } from './estimate.ts'
import { readFunds } from './funds.ts'

/** A mined send or deposit that the hub has not acted on. Amounts are in YAR coin. */
export type BacklogEntry =
  /** `topUp` is what its transaction deposited. */
  | (Claim & { type: 'send'; minimum: bigint; topUp: bigint })
  /** `amount` is absent if the hub cannot say whether it has credited it. */
  | { type: 'deposit'; amount: bigint | undefined }

/** What lies further back than this is taken to be done, or abandoned. */
const recentBlocks = 500n

/** A payer's backlog on one chain, newest first, as of the hub's block `hubBlock` or of its head. */
export async function* readBacklog(
  clients: Clients,
  source: ChainClient,
  payer: Address,
  hubBlock?: bigint,
): AsyncGenerator<BacklogEntry> {
  const hub = getHubClient(clients)
  const head = await getBlockNumber(source, { cacheTime: 0 })
  const inYarCoin = (amount: bigint): bigint =>
    convert(amount, feeCurrencyOf(source.chain), coinOf(hub.chain), 'down')
  let isCreditedUpToHere = false
  for (const range of blockRanges(excess(head, recentBlocks), head)) {
    const logs = await readRequestLogs(source, range)
    if (logs.length === 0) continue
    const messages = parseYarMessages(source, logs)
    const events = parseEventLogs({ abi: yarRequestCoreAbi, eventName: ['Send', 'Deposit'], logs })
    for (const event of events.toReversed()) {
      if (event.eventName === 'Deposit') {
        if (isCreditedUpToHere || event.args.depositor !== payer || !event.args.amount) continue
        const credited = await isCredited(hub, depositIdOf(source.chain.id, event), hubBlock)
        const amount = inYarCoin(event.args.amount)
        if (credited) isCreditedUpToHere = true
        else yield { type: 'deposit', amount: credited === false ? amount : undefined }
        continue
      }
      const message = messages.pop() as YarMessage
      const { id, yarTx, transactionHash } = message
      const destination = yarTx.payer === payer && findDestination(clients, yarTx.targetChainId)
      if (!destination) continue
      // The relayer goes in order, so it has had its chance with the older ones.
      if ((await readHubRecord(hub, id, hubBlock)).status > hubStatus.waitForPay) return
      if (await isUninvited(hub, source, message)) continue
      const { fees, minimum } = await estimateYarTx(hub, destination, yarTx)
      const [topUp = 0n] = events.flatMap((other) =>
        other.eventName === 'Deposit' && other.transactionHash === transactionHash
          ? inYarCoin(other.args.amount)
          : [],
      )
      yield { type: 'send', yarTx, amount: fees.total, minimum, topUp }
    }
  }
}

/** Anyone can name a payer. Without an allowance, present or on its way, that locks nothing. */
async function isUninvited(
  hub: ChainClient,
  source: ChainClient,
  message: YarMessage,
): Promise<boolean> {
  if ((await readFunds(hub, message)).allowance !== 0n) return false
  const { from } = await getTransaction(source, { hash: message.transactionHash })
  return !isAddressEqual(from, message.yarTx.payer)
}
