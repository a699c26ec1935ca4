import type { Hash } from 'viem'
import { getChainSettings } from '../../../sdk/clients/chain.ts'
import { hostOf } from '../../../sdk/ismp/host.ts'
import type { HubCall } from '../../../sdk/ismp/hubClient.ts'
import { messagesInLogs } from '../../../sdk/ismp/messages.ts'
import { routeOf } from '../../../sdk/ismp/packet.ts'
import { toEvmChainId } from '../../../sdk/ismp/stateMachine.ts'
import type { RelayedMessage } from '../../../sdk/ismp/types.ts'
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

/** A chain of the ISMP runtime, such as the hub. */
export type RuntimeEndpoint = { name: string; call: HubCall }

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

/** The POSTs of a runtime's own modules, and not those that it forwards. Its blocks are final at once. */
export function runtimeSource({ name, call }: RuntimeEndpoint): MessageSource {
  return {
    id: `runtime/${encodeURIComponent(name)}`,
    name,
    firstBlock: undefined,
    async read(fromBlock) {
      const { stateMachine, head } = await call('ismp_queryChain')
      const sent: Sent[] = []
      for (let from = fromBlock; from <= head.height; from += eventRange) {
        const events = await call('ismp_queryEventsWithMetadata', from, from + eventRange - 1n)
        for (const { event, meta } of events) {
          const isDispatch = event.type === 'PostRequest' || event.type === 'PostResponse'
          if (!isDispatch || event.source !== stateMachine || meta.blockNumber > head.height)
            continue
          const id = event.commitment as Hash
          const packet = (await call('ismp_queryMessage', id))?.packet
          if (packet?.kind !== 'postRequest' && packet?.kind !== 'postResponse')
            throw new Error(`It has lost the message ${id}.`)
          const targetChainId = toEvmChainId(routeOf(packet).dest)
          sent.push({ message: { ...packet, id, targetChainId }, sentAt: meta.blockNumber })
        }
      }
      return { sent, final: head.height }
    },
    finalize: async () => false,
  }
}
