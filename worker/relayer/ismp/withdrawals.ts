import type { Hash, LocalAccount } from 'viem'
import { type ChainClient, getChainClient } from '../../../sdk/clients/clients.ts'
import { isSlotSet } from '../../../sdk/ismp/host.ts'
import type { FeeAccount } from '../../../sdk/ismp/hubSchema.ts'
import { feeTokenOf } from '../../../sdk/ismp/relay/price.ts'
import type { NetworkView } from '../../../sdk/ismp/relay/view.ts'
import { toEvmChainId } from '../../../sdk/ismp/stateMachine.ts'
import { submitSigned } from '../../../sdk/ismp/submitSigned.ts'
import { versionOf } from '../../../sdk/ismp/version.ts'
import { convert } from '../../../sdk/protocol/currency.ts'
import { earliest } from '../relayer.ts'
import type { AgentOptions, RelayerSettings } from './settings.ts'
import type { Stalls } from './stalls.ts'

/** What one of a relayer's keys has earned from the chain of `client`. */
export type Holding = FeeAccount & { owner: LocalAccount; client: ChainClient }

type Schedule = Pick<RelayerSettings, 'withdrawalFrequency' | 'minimumWithdrawalAmount'>

/** In seconds. A timer for tomorrow's withdrawal would keep a finished script from exiting. */
const longestAlarm = 3600n

/** Withdraws accumulated fees. It stores nothing: the hub holds the balances and the requests. */
export class Withdrawals {
  /** When a balance that is large enough falls due. */
  wakeAt: bigint | undefined
  readonly #options: AgentOptions
  #known: { height: bigint; holdings: Holding[] } | undefined

  constructor(options: AgentOptions) {
    this.#options = options
  }

  async holdings(view: NetworkView): Promise<Holding[]> {
    const { height } = (await view.hubChain()).head
    if (this.#known?.height === height) return this.#known.holdings
    const { account, endpoints } = this.#options
    const chainIds = endpoints.map(({ chain }) => chain.id)
    // A receipt names the key of the chain that it is on, and keys may differ by chain.
    const keys = [account(), ...chainIds.map((id) => account(id))]
    const holdings: Holding[] = []
    for (const owner of new Map(keys.map((key) => [key.address, key])).values())
      for (const held of await view.hub('relayer_queryFees', owner.address)) {
        const chainId = toEvmChainId(held.stateMachine)
        if (chainId !== undefined && chainIds.includes(chainId))
          holdings.push({ ...held, owner, client: getChainClient(view.clients, chainId) })
      }
    this.#known = { height, holdings }
    return holdings
  }

  async isOurs(view: NetworkView, id: Hash): Promise<boolean> {
    const holdings = await this.holdings(view)
    return holdings.some(({ lastWithdrawal }) => lastWithdrawal?.commitment === id)
  }

  /** Asks for each balance that `schedule` allows. Resolves `true` if there was one. */
  async request(view: NetworkView, schedule: Schedule, stalls: Stalls): Promise<boolean> {
    this.wakeAt = undefined
    let hasAsked = false
    for (const holding of (await stalls.guard('The hub', () => this.holdings(view))) ?? [])
      await stalls.guard(`Withdrawing on ${holding.client.chain.name}`, async () => {
        if (!(await this.#isDue(view, holding, schedule))) return
        const { owner, stateMachine } = holding
        await submitSigned(view.hub, owner, 'withdraw_fees', { stateMachine })
        hasAsked = true
      })
    return hasAsked
  }

  async #isDue(view: NetworkView, holding: Holding, schedule: Schedule): Promise<boolean> {
    if (holding.balance === 0n) return false
    const dollars = { price: schedule.minimumWithdrawalAmount, decimals: 0 }
    if (holding.balance < convert(1n, dollars, await feeTokenOf(view, holding.client), 'up'))
      return false
    const due = holding.since + BigInt(schedule.withdrawalFrequency)
    const { now } = await view.hubChain()
    if (now < due) {
      if (due - now <= longestAlarm) this.wakeAt = earliest([this.wakeAt, due])
      return false
    }
    // The hub remembers one request, so the next waits until no reorg can undo that one.
    const endpoint = this.#options.endpoints.find(({ client }) => client === holding.client)
    if (!endpoint || endpoint.isInboundOnly || (await inFlight(view, holding)) > 0n) return false
    const { head, final } = await endpoint.heights()
    return (await inFlight(view, holding, final)) === 0n || endpoint.finalize(head)
  }
}

/** What a holding's owner has asked for, and the host has yet to pay. */
export async function inFlight(
  view: NetworkView,
  { lastWithdrawal, client }: Holding,
  blockNumber?: bigint,
): Promise<bigint> {
  const record = lastWithdrawal && (await view.hub('ismp_queryMessage', lastWithdrawal.commitment))
  if (!record) return 0n
  const slot = versionOf(client.chain).receiptSlot(record.packet)
  return (await isSlotSet(client, slot, blockNumber)) ? 0n : lastWithdrawal.amount
}
