import * as v from 'valibot'
import { type Address, type Hex, isAddressEqual, type PublicClient, toHex } from 'viem'
import { ismpHostAbi } from '../../../sdk/contracts/generated/ismp.ts'
import { readHostVersion } from '../../../sdk/ismp/version.ts'
import { hubNumber } from '../../hub/hub.ts'
import * as field from '../../store/fields.ts'
import { readRecord, writeRecord } from '../../store/records.ts'
import type { Store } from '../../store/store.ts'
import { contractKey } from '../config/chains.ts'
import { Connection, type Request } from '../outside/connection.ts'
import { NodeFault } from '../outside/faults.ts'
import { MonotonicReads } from '../outside/monotonicReads.ts'
import {
  assertChainId,
  clientOf,
  finalHeight,
  nodeName,
  type OutsideChain,
  type Patience,
} from '../outside/outsideChain.ts'
import { CompleteLogs } from './completeLogs.ts'
import { log } from './log.ts'

export type ChainConnectionOptions = Patience & {
  store: Store
  hostsHub: boolean
  ismpVersion: number
}

/** What ties a database to one chain and one deployment on it. */
const anchorSchema = v.object({
  blockNumber: field.count,
  blockHash: field.hash,
  contracts: v.string(),
})

/** A connection that uses a node only if it has the chain that the config and the database know. */
export function connectChain(
  chain: OutsideChain,
  options: ChainConnectionOptions,
): Pick<Connection, 'open' | 'outage' | 'request'> {
  const name = nodeName(chain)
  const reads = new MonotonicReads(name, chain.finalityDepth)

  async function check(request: Request): Promise<void> {
    // Nothing that this node says counts until it has passed.
    const trial = new MonotonicReads(name, Infinity)
    const client = clientOf((one) => trial.through(one, request))
    await assertChainId(client, name, chain.id)
    for (const { key, address } of contractsOf(chain))
      if (!(await client.getCode({ address }))) throw noContract(chain, key, address)
    const head = await client.getBlockNumber()
    await assertIsmpVersion(client, chain, options.ismpVersion)
    await assertAnchored(client, chain, head, options)
    reads.assertCaughtUp(head)
  }
  const { through } = reads
  const connection = new Connection({ ...options, name, urls: chain.urls, check, through })
  const logs = new CompleteLogs(connection.request, chain, () => reads.head)

  /** A call to an address with no code succeeds, with an empty reply. */
  async function explainEmptyReply([{ to }, block = 'latest']: [
    { to?: Address },
    unknown,
  ]): Promise<void> {
    const contract = to && contractsOf(chain).find(({ address }) => isAddressEqual(address, to))
    if (
      contract &&
      (await connection.request({ method: 'eth_getCode', params: [to, block] })) === '0x'
    )
      throw noContract(chain, contract.key, to)
  }

  return {
    open: () => connection.open(),
    get outage() {
      return connection.outage
    },
    async request(request) {
      const { method, params } = request
      if (method === 'eth_getLogs') return logs.get(request)
      const result = await connection.request(request)
      if (method === 'eth_sendRawTransaction') log(`${chain.key}: sent ${result}`)
      if (method === 'eth_call' && result === '0x') await explainEmptyReply(params as never)
      return result
    },
  }
}

function contractsOf({ contracts }: OutsideChain): { key: string; address: Address }[] {
  return Object.entries(contracts).map(([name, address]) => ({ key: contractKey(name), address }))
}

function noContract(chain: OutsideChain, key: string, address: Address): NodeFault {
  return new NodeFault(
    `${chain.key} has no contract at ${address}, its ${key}. Correct the address, or run \`crossyard deploy\`.`,
  )
}

async function assertIsmpVersion(
  client: PublicClient,
  { key, contracts }: OutsideChain,
  expected: number,
): Promise<void> {
  const found = contracts.ismpHost && (await readHostVersion(client, contracts.ismpHost))
  if (found && found !== expected)
    throw new Error(
      `The host on ${key} speaks ISMP version ${found}, not ${expected}. Set hyperbridge.ismp_version = ${found}.`,
    )
}

async function assertAnchored(
  client: PublicClient,
  chain: OutsideChain,
  head: bigint,
  { store, hostsHub }: ChainConnectionOptions,
): Promise<void> {
  const key = `anchor/${chain.id}`
  const stored = await readRecord(store, key, anchorSchema)
  const blockNumber = stored?.blockNumber ?? finalHeight(head, chain.finalityDepth)
  const params = [toHex(blockNumber), false] as [Hex, false]
  const blockHash = (await client.request({ method: 'eth_getBlockByNumber', params }))?.hash
  const contracts = [chain.contracts.ismpHost, chain.contracts.yarRequest].join()
  if (!stored && blockHash) {
    if (hostsHub) await assertHubIsNew(client, chain)
    return writeRecord(store, key, { blockNumber, blockHash, contracts })
  }
  if (!stored || stored.blockHash !== blockHash || stored.contracts !== contracts)
    throw new Error(
      `${chain.key} is not the chain that this --db folder knows. Unless its node is syncing, it was reset or has other contracts, and needs a new folder.`,
    )
}

/** A new hub would sign other blocks at heights that the host has taken already. */
async function assertHubIsNew(
  client: PublicClient,
  { key, contracts }: OutsideChain,
): Promise<void> {
  if (!contracts.ismpHost) return
  const height = await client.readContract({
    address: contracts.ismpHost,
    abi: ismpHostAbi,
    functionName: 'latestStateMachineHeight',
    args: [hubNumber],
  })
  if (height > 1n)
    throw new Error(
      `The host on ${key} follows a hub that is not in this --db folder. Use that hub's folder, or give its URL as hyperbridge.rpc_ws.`,
    )
}
