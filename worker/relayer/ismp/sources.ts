import { getChainSettings } from '../../../sdk/clients/chain.ts'
import type { ChainClient } from '../../../sdk/clients/clients.ts'
import { hostOf } from '../../../sdk/ismp/host.ts'
import { type HubCall, toRuntimeCall } from '../../../sdk/ismp/hubClient.ts'
import type { RuntimeDispatch } from '../../../sdk/ismp/hubSchema.ts'
import { messagesInLogs, toMessage } from '../../../sdk/ismp/messages.ts'
import { routeOf } from '../../../sdk/ismp/packet.ts'
import { toChainId } from '../../../sdk/ismp/stateMachine.ts'
import type { PostPacket, RelayedMessage } from '../../../sdk/ismp/types.ts'
import type { ChainEndpoint } from '../chainEndpoint.ts'

/** `sentAt` is the block of the dispatch. */
export type Sent = { message: RelayedMessage; sentAt: bigint }

/** A chain that sends messages. */
export type MessageSource = {
  /** Names its cursor in the store. */
  id: number | string
  name: string
  firstBlock: bigint | undefined
  /** What it sent from `fromBlock` up to its head, oldest first, and its last final block. */
  read(fromBlock: bigint, batchSize?: bigint): Promise<{ sent: Sent[]; final: bigint }>
  /** Resolves `true` if it mined blocks to make `blockNumber` final. */
  finalize(blockNumber: bigint): Promise<boolean>
}

/** The most blocks of which a runtime gives the events at once. */
const eventRange = 10_000n

export function hostSource(endpoint: ChainEndpoint): MessageSource {
  const { chain, client } = endpoint
  return {
    id: chain.id,
    name: chain.name,
    firstBlock: getChainSettings(chain).firstBlock,
    async read(fromBlock, batchSize) {
      const { head, final } = await endpoint.heights()
      const range = { fromBlock, toBlock: head }
      const logs = await endpoint.getLogs(hostOf(client).address, range, batchSize)
      const sent = logs.flatMap((log) =>
        messagesInLogs(client, [log]).map((message) => ({ message, sentAt: log.blockNumber })),
      )
      return { sent, final }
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
      const { height } = (await call('ismp_queryChain')).head
      const sent: Sent[] = []
      for (let from = fromBlock; from <= height; from += eventRange)
        for (const dispatch of await call('ismp_queryDispatches', from, from + eventRange - 1n))
          if (dispatch.blockNumber <= height)
            sent.push({ message: toRelayed(dispatch), sentAt: dispatch.blockNumber })
      return { sent, final: height }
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
