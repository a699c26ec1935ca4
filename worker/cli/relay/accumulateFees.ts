import { erc20Abi, formatUnits } from 'viem'
import { readContract } from 'viem/actions'
import { getContractAddress } from '../../../sdk/clients/chain.ts'
import { getChainClient } from '../../../sdk/clients/clients.ts'
import { messageRelayerRole } from '../../network/ismp/roles.ts'
import type { MessageRelayer } from '../../relayer/ismp/messageRelayer.ts'
import type { Earnings } from '../../relayer/relayer.ts'
import type { Config } from '../config/config.ts'
import { printable } from '../describeError.ts'
import { runRelayers } from './relay.ts'
import type { RelayNode } from './relayNode.ts'
import { type RelayNodeOptions, withRelayNode } from './withRelayNode.ts'

export type AccumulateFeesOptions = RelayNodeOptions & { wait?: boolean; withdraw?: boolean }

type Stage = { run(): Promise<Earnings[]>; isLeft(earnings: Earnings): boolean }

const states = ['unclaimed', 'accumulated', 'withdrawing', 'withdrawn'] as const

export function accumulateFees(options: AccumulateFeesOptions, signal: AbortSignal): Promise<void> {
  return withRelayNode(options, signal, async (node, config) => {
    const relayer = node.ismp?.market.get(messageRelayerRole)
    if (!relayer) throw new Error(`No chain in ${options.config} has an ismp_host.`)
    for (const stage of stagesOf(relayer, options))
      await (options.wait ? finish(stage, node, config, signal) : stage.run())
    if (signal.aborted) throw new Error('Interrupted. Run the command again to go on.')

    const earnings = await relayer.earnings()
    if (earnings.length === 0) console.log('This relayer has earned no fees yet.')
    for (const one of earnings) console.log(await describe(one, node))
    if (earnings.some(({ unclaimed, withdrawing }) => unclaimed + withdrawing > 0n))
      console.log(
        'What is unclaimed or withdrawing goes on with `crossyard relay`, or with --wait.',
      )
  })
}

function stagesOf(relayer: MessageRelayer, { withdraw }: AccumulateFeesOptions): Stage[] {
  const accumulation: Stage = {
    run: () => relayer.accumulate(),
    isLeft: (one) => one.unclaimed > 0n,
  }
  const withdrawal: Stage = {
    run: () => relayer.withdraw(),
    isLeft: (one) => one.accumulated + one.withdrawing > 0n,
  }
  return withdraw ? [accumulation, withdrawal] : [accumulation]
}

/** The relayers run meanwhile, since it is they who deliver a withdrawal. */
function finish(
  { run, isLeft }: Stage,
  node: RelayNode,
  config: Config,
  signal: AbortSignal,
): Promise<void> {
  return runRelayers(node, config, signal, async () => !(await run()).some(isLeft))
}

async function describe(earnings: Earnings, { clients }: RelayNode): Promise<string> {
  const client = getChainClient(clients, earnings.chainId)
  const token = { address: getContractAddress(client.chain, 'feeToken'), abi: erc20Abi }
  const [decimals, symbol] = await Promise.all([
    readContract(client, { ...token, functionName: 'decimals' }),
    readContract(client, { ...token, functionName: 'symbol' }),
  ])
  const amounts = states.map((state) => `${formatUnits(earnings[state], decimals)} ${state}`)
  return printable(`${client.chain.name}, in ${symbol}: ${amounts.join(', ')}`)
}
