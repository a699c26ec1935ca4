import { getChainSettings } from '../../../sdk/clients/chain.ts'
import type { ChainClient } from '../../../sdk/clients/clients.ts'
import { hostOf } from '../../../sdk/ismp/host.ts'
import { type HubCall, toRuntimeCall } from '../../../sdk/ismp/hubClient.ts'
import type { RuntimeDispatch } from '../../../sdk/ismp/hubSchema.ts'
import { messagesInLogs, toMessage } from '../../../sdk/ismp/messages.ts'
import { routeOf } from '../../../sdk/ismp/packet.ts'
import { toChainId } from '../../../sdk/ismp/stateMachine.ts'
import type { PostPacket, RelayedMessage } from '../../../sdk/ismp/types.ts'
import { min } from '../../../sdk/utils/bigints.ts'
import type { ChainEndpoint } from '../chainEndpoint.ts'
import { concernOfEvent, concernOfLog, type Happening } from './news.ts'

/** `sentAt` is the block of the dispatch. */
export type Sent = { message: RelayedMessage; sentAt: bigint }

/** A stretch of a chain. It reaches the head unless `isPartial`. */
export type Reading = {
  /** Oldest first. */
  sent: Sent[]
  /** All else that its host or runtime did. */
  happenings: Happening[]
  /** The last final block of the stretch. */
  final: bigint
  head: bigint
  isPartial: boolean
}

/** A chain that sends messages. */
export type MessageSource = {
  /** Names its cursor in the store. */
  id: number | string
  name: string
  firstBlock: bigint | undefined
  read(fromBlock: bigint, batchSize?: bigint): Promise<Reading>
  /** Resolves `true` if it mined blocks to make `blockNumber` final. */
  finalize(blockNumber: bigint): Promise<boolean>
}

/** The most final blocks in one reading, so that a failure in a long catch-up loses little. */
const stride = 10_000n

export function hostSource(endpoint: ChainEndpoint): MessageSource {
  const { chain, client } = endpoint
  return {
    id: chain.id,
    name: chain.name,
    firstBlock: getChainSettings(chain).firstBlock,
    async read(fromBlock, batchSize) {
      const { head, final } = await endpoint.heights()
      const isPartial = final >= fromBlock + stride
      const toBlock = isPartial ? fromBlock + stride - 1n : head
      const logs = await endpoint.getLogs(hostOf(client).address, { fromBlock, toBlock }, batchSize)
      const reading: Reading = {
        sent: [],
        happenings: [],
        final: min(final, toBlock),
        head,
        isPartial,
      }
      for (const log of logs) {
        const { blockHash, blockNumber, logIndex } = log
        const [message] = messagesInLogs(client, [log])
        const key = `${blockHash}/${logIndex}`
        if (message) reading.sent.push({ message, sentAt: blockNumber })
        else reading.happenings.push({ key, blockNumber, concern: concernOfLog(log) })
      }
      return reading
    },
    finalize: (blockNumber) => endpoint.finalize(blockNumber),
  }
}

/** A chain of the ISMP runtime, whose blocks are final at once. */
function runtimeSource(
  { id, name }: Pick<MessageSource, 'id' | 'name'>,
  call: HubCall,
  toRelayed: (dispatch: RuntimeDispatch) => RelayedMessage,
): MessageSource {
  return {
    id,
    name,
    firstBlock: undefined,
    async read(fromBlock) {
      const { height: head } = (await call('ismp_queryChain')).head
      const final = min(head, fromBlock + stride - 1n)
      const reading: Reading = { sent: [], happenings: [], final, head, isPartial: final < head }
      if (fromBlock > final) return reading
      const events = await call('ismp_queryEventsWithMetadata', fromBlock, final)
      for (const { event, meta } of events) {
        const concern = concernOfEvent(event)
        const { blockNumber, transactionHash: key } = meta
        if (concern) reading.happenings.push({ key, blockNumber, concern })
      }
      for (const dispatch of await call('ismp_queryDispatches', fromBlock, final))
        reading.sent.push({ message: toRelayed(dispatch), sentAt: dispatch.blockNumber })
      return reading
    },
    finalize: async () => false,
  }
}

/** The POSTs of the hub's own modules, and not those that it forwards. */
export function hubSource(hub: HubCall): MessageSource {
  return runtimeSource({ id: 'runtime/hub', name: 'The hub' }, hub, ({ packet, commitment }) => ({
    ...(packet as PostPacket),
    id: commitment,
    targetChainId: toChainId(routeOf(packet).dest),
  }))
}

export function moduleChainSource(client: ChainClient): MessageSource {
  return runtimeSource(client.chain, toRuntimeCall(client), (dispatch) =>
    toMessage(client.chain, dispatch, dispatch.transactionHash),
  )
}
