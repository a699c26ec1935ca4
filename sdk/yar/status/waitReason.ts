import { type Address, formatUnits, size } from 'viem'
import {
  getBalance,
  getBlockNumber,
  getGasPrice,
  getTransactionCount,
  readContract,
} from 'viem/actions'
import { ifServed } from '../../actions/isPassingFault.ts'
import { getChainSettings } from '../../clients/chain.ts'
import type { ChainClient, Clients } from '../../clients/clients.ts'
import { blockWait, finalityWait } from '../../protocol/blockWaits.ts'
import type { MessageStep } from '../../protocol/types.ts'
import { excess } from '../../utils/bigints.ts'
import { findDestination, getHubClient, hubContract, readDeliveryBlock } from '../contracts.ts'
import { type Estimate, estimateYarTx } from '../fees/estimate.ts'
import { readFunds } from '../fees/funds.ts'
import type { YarMessage } from '../message.ts'
import { maxYarDataSize } from '../yarTx.ts'
import type { Shortfall, YarStatusName, YarWaitReason } from './types.ts'

type Reason = Promise<YarWaitReason | undefined>

/** Roughly what one of the relayer's transactions on the hub takes. */
const hubGas = 500_000n

/** What a message that is final on its source needs in order to get past its `last` step. */
export async function explainWait(
  clients: Clients,
  message: YarMessage,
  last: MessageStep<YarStatusName>,
): Promise<YarWaitReason> {
  const hub = getHubClient(clients)
  const { data, targetChainId: chainId } = message.yarTx
  if (size(data) > maxYarDataSize) {
    const description = `Its data has more than ${maxYarDataSize} bytes, which the hub cannot store.`
    return { reason: 'dataTooLarge', description }
  }
  const destination = findDestination(clients, chainId)
  if (!destination) {
    const description = `Its destination, chain ${chainId}, is not among this network's YAR chains.`
    return { reason: 'unknownDestination', description, chainId }
  }

  const relayer = await readContract(hub, { ...hubContract(hub), functionName: 'relayer' })
  const route = { hub, destination, relayer }
  return (
    (last.status === 'WAIT_FOR_PAY' ? await explainLock(route, message) : undefined) ??
    (last.status === 'IN_PROGRESS' ? await explainDelivery(route, message, last) : undefined) ??
    (await explainHub(route)) ?? { reason: 'relayer', description: 'Waiting for the relayer.' }
  )
}

type Route = { hub: ChainClient; destination: ChainClient; relayer: Address }

async function explainLock(route: Route, message: YarMessage): Reason {
  const { hub, destination, relayer } = route
  const [estimate, { deposit, allowance }] = await Promise.all([
    estimateYarTx(hub, destination, message.yarTx),
    readFunds(hub, message),
  ])
  const { payer, sender: spender } = message.yarTx
  if (deposit < estimate.minimum) {
    const lack = shortfall(payer, estimate, deposit)
    const description = `The deposit of ${payer} is short by ${formatCoin(hub, lack.shortBy)}.`
    // A top-up counts only once the relayer has backed it with YAR coin.
    return (await explainHub(route, lack.shortBy)) ?? { reason: 'deposit', description, ...lack }
  }
  if (allowance !== undefined && allowance < estimate.minimum) {
    const lack = shortfall(payer, estimate, allowance)
    const description = `The allowance of ${payer} for ${spender} is short by ${formatCoin(hub, lack.shortBy)}.`
    return { reason: 'allowance', description, spender, ...lack }
  }
  return lackOfCoin(destination, relayer, estimate.relayerLacks)
}

async function explainDelivery(route: Route, { id, yarTx }: YarMessage, lock: MessageStep): Reason {
  const { hub, destination, relayer } = route
  const deliveredAt = await readDeliveryBlock(destination, id)
  if (deliveredAt) return awaitedFinality(destination, deliveredAt)
  return (
    (await awaitedFinality(hub, lock.blockNumber)) ??
    (await awaitedBlock(destination, relayer, 'final')) ??
    lackOfCoin(destination, relayer, (await estimateYarTx(hub, destination, yarTx)).relayerLacks)
  )
}

async function explainHub({ hub, relayer }: Route, backing = 0n): Reason {
  const [balance, gasPrice] = await Promise.all([
    getBalance(hub, { address: relayer }),
    getGasPrice(hub),
  ])
  return (
    (await awaitedBlock(hub, relayer, 'mined')) ??
    lackOfCoin(hub, relayer, backing + hubGas * gasPrice - balance)
  )
}

async function awaitedFinality(client: ChainClient, block: bigint): Reason {
  const wait = finalityWait(client.chain, block)
  return (await getBlockNumber(client, { cacheTime: 0 })) < wait.blockNumber ? wait : undefined
}

/** The chain's next block, if the relayer has transactions there that are not yet mined, or final. */
async function awaitedBlock(
  client: ChainClient,
  address: Address,
  until: 'mined' | 'final',
): Reason {
  const head = await getBlockNumber(client, { cacheTime: 0 })
  const depth = until === 'final' ? BigInt(getChainSettings(client.chain).finalityDepth) : 0n
  const [settled, sent] = await Promise.all([
    // A node may keep fewer states than its chain takes blocks to be final.
    ifServed(getTransactionCount(client, { address, blockNumber: excess(head, depth) })),
    getTransactionCount(client, { address, blockTag: 'pending' }),
  ])
  return sent > (settled ?? (await getTransactionCount(client, { address })))
    ? blockWait(client.chain, head + 1n)
    : undefined
}

function lackOfCoin(
  client: ChainClient,
  relayer: Address,
  shortBy: bigint,
): YarWaitReason | undefined {
  if (shortBy <= 0n) return undefined
  const { id: chainId, name } = client.chain
  const description = `The relayer ${relayer} is short by ${formatCoin(client, shortBy)} on ${name}.`
  return { reason: 'relayerCoin', description, chainId, relayer, shortBy }
}

function shortfall(payer: Address, { fees }: Estimate, available: bigint): Shortfall {
  return { payer, required: fees.total, available, shortBy: fees.total - available }
}

function formatCoin({ chain }: ChainClient, amount: bigint): string {
  return `${formatUnits(amount, chain.nativeCurrency.decimals)} ${chain.nativeCurrency.symbol}`
}
