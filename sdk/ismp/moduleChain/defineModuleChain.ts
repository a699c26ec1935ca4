import { defineCrossyardChain, isModuleChain } from '../../clients/chain.ts'
import type { Clients } from '../../clients/clients.ts'
import { InvalidArgumentError } from '../../errors/input.ts'
import { findHubPart, planDirect, planHandling } from '../relay/moduleChainPlan.ts'
import { explainStep, proveKeys, takeStep } from '../relay/moduleChainSteps.ts'
import { toChainId } from '../stateMachine.ts'
import type { ModuleChain } from './client.ts'
import { dispatch, quote } from './dispatch.ts'
import { runtimeSentKey } from './keys.ts'
import {
  findDispatch,
  findEnding,
  findResponse,
  findUpdate,
  isHeld,
  listSendings,
  timeOf,
} from './messages.ts'

export const driver = {
  dispatch,
  explainStep,
  findDispatch,
  findEnding,
  findHubPart,
  findResponse,
  findUpdate,
  isHeld,
  listSendings,
  planDirect,
  planHandling,
  proveKeys,
  quote,
  sentKey: runtimeSentKey,
  takeStep,
  timeOf,
}

export type DefineModuleChainParameters = {
  /** Such as `KUSAMA-2000` or `SUBSTRATE-solo`. */
  stateMachine: string
  name: string
  /** Of its coin, which has 18 decimals. */
  symbol: string
  /** The network's version of ISMP. */
  version: 1 | 2
  /** Where `crossyard serve` serves it. */
  url?: string | undefined
  /** Clients for the chain's whole network, for actions that are not given `clients`. */
  clients?: (() => Clients) | undefined
}

/** The viem chain for a parachain or a solochain. A devnet's are in `devnet.moduleChains`. */
export function defineModuleChain(parameters: DefineModuleChainParameters): ModuleChain {
  const { stateMachine, name, symbol, version, url, clients } = parameters
  const id = toChainId(stateMachine)
  if (id === undefined || !isModuleChain(id))
    throw new InvalidArgumentError('stateMachine', 'expected an id such as KUSAMA-2000')
  return defineCrossyardChain(
    {
      id,
      stateMachine,
      name,
      nativeCurrency: { name, symbol, decimals: 18 },
      rpcUrls: { default: { http: url ? [url] : [] } },
      testnet: true,
      // viem caches the height by this.
      blockTime: 1,
    },
    { contracts: {}, coinPrice: 1, finalityDepth: 0, ismp: { version }, clients, driver },
  )
}
